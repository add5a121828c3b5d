import type { Parameter } from '../model';

/** A place in the suite's code that gives something a name. */
export interface Definition {
  name: string;
  /** The object or the interface that it is a member of, in lower case. */
  owner?: string;
  /** Set for a member of an interface, which has only types. */
  isDeclaration?: boolean;
  /** The name that it merely stands for. */
  aliasOf?: string;
  line: number;
  comment: string;
  /** Absent for a plain value. */
  parameters?: (Parameter & { written: string })[];
  /** Of the result or, for a plain value, of that. */
  type?: string;
  code: string;
}
