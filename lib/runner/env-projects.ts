import { guessOrList } from '../base/text/nearest';
import { UsageError } from '../base/usage-error';
import type { Job } from '../ipc/job';
import { chosenProjects } from '../options/projects';
import { EnvSuite } from './env-suite';
import type { RunnerContext } from './runner-context';
import { EnvServices } from './services/env-services';

/**
 * One env file's suite in each of its projects. Each project has workers of its own, so that a file may go by
 * `browser.name` or `context.project` as it loads. They share the app.
 */
export class EnvProjects {
  readonly services: EnvServices;
  /** The first learns which projects there are. */
  readonly suites: [EnvSuite, ...EnvSuite[]];

  constructor(private readonly context: RunnerContext) {
    const { workspace, events } = context;
    this.services = new EnvServices(
      {
        ...workspace,
        onStatus: (text) => events.send({ is: 'status', text }),
        onWarning: (text) => events.send({ is: 'warning', text }),
      },
      () => this.suites[0].pool.makeAccessToken(),
    );
    this.suites = [new EnvSuite(context, this.services)];
  }

  get projectNames(): string[] {
    return this.suites[0].plan.setup.projectNames;
  }

  /** Gives the suites that are to run: none, if `--project` names only another env file's. */
  async load(job: Job): Promise<EnvSuite[]> {
    const { suites, context, services } = this;
    await suites[0].load(job);
    const [first, ...later] = chosenProjects(this.projectNames, job.flags);
    const dropped = suites.splice(later.length + 1);
    await Promise.all([
      ...dropped.map(({ pool }) => pool.stop('Its project is gone.')),
      ...later.map((project, index) =>
        (suites[index + 1] ??= new EnvSuite(context, services)).load({ ...job, project }),
      ),
    ]);
    return job.flags.project && first === undefined ? [] : suites;
  }
}

/** A misspelt project would otherwise be left out, and the run would pass. */
export function assertProjectsExist(wanted: string[], known: string[]): void {
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const advice = guessOrList(unknown, known) || ' It has none.';
  throw new UsageError(`--project: config.projects has no "${unknown}".${advice}`);
}
