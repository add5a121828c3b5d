import { MASK } from '../../../base/text/mask';
import { namesPassword, replaceInJson } from '../../../base/text/names-password';
import type { Statement } from '../tree';

const PASSWORD_IN_ADDRESS = /^((?:visit|send\s+\w+)\s+'?(?:\w+:\/\/)?[^\s/:@]*:)[^\s/]*@/i;
/** A value may have a space in it. One that is joined on with + is a name, and stays. */
const FIELD_IN_LINE = /(['?&]([\w.%[\]-]+)=)(?:\\.|[^&'\\])+/g;

const withoutPasswords = (line: string): string =>
  replaceInJson(line, () => MASK)
    .replace(PASSWORD_IN_ADDRESS, `$1${MASK}@`)
    .replace(FIELD_IN_LINE, (all, lead: string, name: string) =>
      namesPassword(name) ? lead + MASK : all,
    );

/** Titles are never masked afterwards. */
export function titleOf({ type, source }: Statement): string {
  if (type !== 'visit' && type !== 'send') return source;
  const [line, colon] = type === 'visit' ? [source.slice(0, -1), source.slice(-1)] : [source, ''];
  return withoutPasswords(line) + colon;
}

/** A line that heads a group leaves out the values that it gives, since one may be a password. */
export function headingOf(statement: Statement): string {
  if (statement.type === 'send')
    return withoutPasswords(`send ${statement.request.method} ${statement.request.path.text}`);
  if (statement.type === 'remember') return `remember ${statement.name.text}`;
  if (statement.type === 'do') return `do ${statement.name.text}`;
  return statement.type === 'visit' ? titleOf(statement).slice(0, -1).trimEnd() : statement.source;
}
