/** A message that reached the inbox. */
export interface MailMessage {
  /** The sender's address. */
  from: string;
  /** The addresses of all its recipients, as far as they are known. */
  to: string[];
  subject: string;
  /** Its plain text or, if it has only HTML, the text of that. */
  text: string;
  /** Empty if it has none. */
  html: string;
  /** Its http and https addresses, in order, each once. */
  links: string[];
  attachments: MailAttachment[];
}

export interface MailAttachment {
  name: string;
  type: string;
  content: Buffer;
}

export interface ImapConfig {
  host: string;
  /** Default: 993, or 143 without `secure`. */
  port?: number;
  /** TLS from the start. Without it, STARTTLS is required, except on loopback. Default: `true` unless the port is 143. */
  secure?: boolean;
  user: string;
  password?: string;
  /** For OAuth, in place of `password`. A function is called for each sign-in, so that it can renew the token. */
  accessToken?: string | (() => string | Promise<string>);
  /** Default: `'INBOX'`. */
  mailbox?: string;
}

/** Where the app's mail arrives. */
export type MailConfig = (
  | {
      /** A capturing server on loopback. `config.server`'s command gets its port in `SMTP_PORT`. */
      smtp: {
        port?: number;
        /** Offer STARTTLS, for an app that asks for it only if it is offered. Default: `false`. */
        starttls?: boolean;
      };
    }
  | { imap: ImapConfig }
) & {
  /** What `inbox.address()` adds a `+tag` to. Default: the IMAP user, or `inbox@example.test`. */
  address?: string;
};

export type MailPattern = string | { source: string; flags: string };

export interface MailQuery {
  to?: MailPattern;
  from?: MailPattern;
  subject?: MailPattern;
  text?: MailPattern;
}

/** Where a test began, in the order of arrival. */
export interface MailPosition {
  index: number;
  at: number;
  /** Set where the server was too slow to say what it held, so that only its clock can tell. */
  isRough: boolean;
}

export const LARGEST_MESSAGE = 25 * 1024 * 1024;
