import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'selfsigned';

function alreadyTrusted(): string {
  try {
    return readFileSync(process.env.NODE_EXTRA_CA_CERTS ?? '', 'utf8');
  } catch {
    return '';
  }
}

/** A certificate for loopback, good for this run alone, and the variables by which an app can trust it. */
export async function makeCertificate(
  folder: string,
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
  writeFileSync(all, `${cert}\n${alreadyTrusted()}`);
  return { key, cert, env: { SMTP_CA_FILE: own, NODE_EXTRA_CA_CERTS: all } };
}
