import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { generate } from 'selfsigned';
import type { Workspace } from '../base/workspace';

function alreadyTrusted({ cwd, env }: Workspace): string {
  try {
    return readFileSync(resolve(cwd, env.NODE_EXTRA_CA_CERTS ?? ''), 'utf8');
  } catch {
    return '';
  }
}

/** A certificate for loopback, good for this run alone, and the variables by which an app can trust it. */
export async function makeCertificate(
  folder: string,
  workspace: Workspace,
): Promise<{ key: string; cert: string; env: Record<string, string> }> {
  const { private: key, cert } = await generate([{ name: 'commonName', value: 'localhost' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [
      {
        name: 'subjectAltName',
        altNames: [
          { type: 2, value: 'localhost' },
          { type: 7, ip: '127.0.0.1' },
          { type: 7, ip: '::1' },
        ],
      },
    ],
  });
  const [own, all] = [join(folder, 'inbox.pem'), join(folder, 'trusted.pem')];
  writeFileSync(own, cert);
  writeFileSync(all, `${cert}\n${alreadyTrusted(workspace)}`);
  return { key, cert, env: { SMTP_CA_FILE: own, NODE_EXTRA_CA_CERTS: all } };
}
