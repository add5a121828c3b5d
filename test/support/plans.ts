// Plans and results for the runner's unit tests, with only the fields that a test cares about spelled out.

/** Each test is a title, or its own fields. Ids are `<feature's title>:<test's title>`. */
export function plannedFeature(title, tests, fields = {}) {
  return {
    id: title,
    file: `/app/${title}.js`,
    titles: [title],
    sequential: false,
    alone: false,
    usesBrowser: false,
    ...fields,
    dependsOn: (fields.dependsOn ?? []).map((needed) => ({
      title: needed,
      place: { file: `/app/${title}.js`, line: 1, column: 1 },
    })),
    tests: tests
      .map((test) => (typeof test === 'string' ? { title: test } : test))
      .map((test) => ({
        id: `${title}:${test.title}`,
        kind: 'test',
        suites: [{ id: title, title }],
        chosen: true,
        skipped: false,
        tags: [],
        lines: [],
        ...test,
      })),
  };
}

export const result = (title, state = 'passed', fields = {}) => ({
  id: title,
  kind: 'test',
  file: 'a.js',
  suites: [{ id: '0', title: 'Cart' }],
  title,
  state,
  startedAt: 0,
  duration: 1500,
  error: state === 'failed' ? { name: 'Error', message: `${title} broke`, frames: [] } : undefined,
  earlierErrors: [],
  steps: [],
  evidence: [],
  ...fields,
});
