import type { CookieExtras, RequestExtras } from '../../protocol/extensions';

interface Request extends RequestExtras {
  'goog:postData'?: string;
  'goog:hasPostData'?: boolean;
  'goog:resourceType'?: string;
  'goog:resourceInitiator'?: { type: string };
}

interface Cookie extends CookieExtras {
  'goog:partitionKey'?: { topLevelSite: string };
}

interface Message {
  method?: string;
  params?: { request?: object };
  result?: { cookies?: Cookie[] };
}

/** Copies the mapper's `goog:` fields to the names that the rest of the driver reads. */
export function translateVendorFields({ method, params, result }: Message): void {
  const request: Request | undefined = method?.startsWith('network.') ? params?.request : undefined;
  if (request) {
    request.postData = request['goog:postData'];
    request.hasPostData = request['goog:hasPostData'];
    request.resourceType = request['goog:resourceType'];
    request.isFromParser = request['goog:resourceInitiator']?.type === 'parser';
  }
  for (const cookie of result?.cookies ?? [])
    cookie.partitionSite = cookie['goog:partitionKey']?.topLevelSite;
}
