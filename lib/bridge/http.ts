/** A request that a test sends as one of its users. Headers go by lower-case name. */
export interface HttpRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: Uint8Array;
}

export interface HttpAnswer {
  /** Where the last redirect led. */
  url: string;
  status: number;
  headers: Record<string, string>;
  /** Unpacked. */
  bytes: Uint8Array;
}
