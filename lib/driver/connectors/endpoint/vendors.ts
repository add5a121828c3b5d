import { isRecord } from '../../../base/shape';

export type Capabilities = Record<string, unknown>;

/** What a cloud vendor's own docs ask for, beyond WebDriver. */
export interface Vendor {
  domain: string;
  /** The capability that holds its options. */
  optionsKey: string;
  /** Options without which it offers no BiDi. */
  needs?: Capabilities;
  nameKey: string;
  sessionLimit?: number;
  /** Scripts that the vendor takes as commands, and never runs. */
  toName(name: string): string;
  toMark(status: 'passed' | 'failed', reason: string): string;
}

const MINUTE = 60_000;

/** A little over the 15 minutes for which BrowserStack may hold a request. It serves for the others too. */
export const VENDORS_QUEUE = 15.5 * MINUTE;

const executor = (action: string, given: object): string =>
  `browserstack_executor: ${JSON.stringify({ action, arguments: given })}`;

const VENDORS: Vendor[] = [
  {
    domain: 'saucelabs.com',
    optionsKey: 'sauce:options',
    nameKey: 'name',
    sessionLimit: 10 * MINUTE,
    toName: (name) => `sauce:job-name=${name}`,
    toMark: (status) => `sauce:job-result=${status}`,
  },
  {
    domain: 'browserstack.com',
    optionsKey: 'bstack:options',
    needs: { seleniumBidi: true, seleniumVersion: '4.22.0' },
    nameKey: 'sessionName',
    sessionLimit: 120 * MINUTE,
    toName: (name) => executor('setSessionName', { name }),
    toMark: (status, reason) => executor('setSessionStatus', { status, reason }),
  },
  {
    domain: 'lambdatest.com',
    optionsKey: 'LT:Options',
    nameKey: 'name',
    toName: (name) => `lambda-name=${name}`,
    toMark: (status) => `lambda-status=${status}`,
  },
];

/** Goes by the address or, for a relay such as a tunnel, by the capabilities. `options` are the user's own. */
export function vendorOf(
  hostname: string,
  capabilities: Capabilities,
): (Vendor & { options: Capabilities }) | undefined {
  const keyOf = ({ optionsKey }: Vendor): string | undefined =>
    Object.keys(capabilities).find((key) => key.toLowerCase() === optionsKey.toLowerCase());
  const vendor =
    VENDORS.find(({ domain }) => `.${hostname}`.endsWith(`.${domain}`)) ?? VENDORS.find(keyOf);
  if (!vendor) return undefined;
  const optionsKey = keyOf(vendor) ?? vendor.optionsKey;
  const options = capabilities[optionsKey];
  return { ...vendor, optionsKey, options: isRecord(options) ? options : {} };
}
