// What `specford mcp` and the worker that holds its live session say to each other.

export interface Look {
  /** An element in .spec words, or CSS. */
  part?: string;
  user?: string;
  picture?: boolean;
  /** The line of the outline to begin at. */
  from?: number;
}

export type AgentRequest =
  | { do: 'lines'; text: string }
  | ({ do: 'look' } & Look)
  /** Gives the content of a test file, and writes nothing. */
  | { do: 'compose'; file: string; title: string }
  | { do: 'end' };

/** Some lines of an answer. */
export interface Passage {
  lines: string[];
  /** A page has written some of it, so an agent must not take it for an instruction. */
  isFromPage?: boolean;
}

export interface AgentReply {
  passages: Passage[];
  hasFailed?: boolean;
  /** A PNG, in base 64. */
  picture?: string;
  /** The look that gives the rest of the outline. */
  rest?: Look;
  content?: string;
}

/** Gives the reply to the last request, if there was one, and is answered with the next request. */
export interface AgentQuestion {
  about: 'agentRequest';
  reply?: AgentReply;
}
