// The parts of the Web Inspector's protocol that the connector reads.

export interface ObjectPreview {
  lossless: boolean;
  subtype?: string;
  properties?: {
    name: string;
    type: string;
    subtype?: string;
    value?: string;
    valuePreview?: ObjectPreview;
  }[];
}

export interface RemoteObject {
  type: string;
  subtype?: string;
  value?: unknown;
  description?: string;
  objectId?: string;
  preview?: ObjectPreview;
}

export interface Evaluated {
  result: RemoteObject;
  wasThrown?: boolean;
}

export interface ConsoleMessage {
  source: string;
  level: 'log' | 'info' | 'warning' | 'error' | 'debug';
  type?: string;
  text: string;
  url?: string;
  line?: number;
  column?: number;
  repeatCount?: number;
  parameters?: RemoteObject[];
  stackTrace?: { callFrames: { url: string; lineNumber: number; columnNumber: number }[] };
}

export interface Request {
  url: string;
  method: string;
  headers: Record<string, string>;
  postData?: string;
}

export interface Response {
  url: string;
  status: number;
  statusText: string;
  headers: Record<string, string>;
  requestHeaders?: Record<string, string>;
  mimeType: string;
  source: string;
}

export interface PageFrame {
  id: string;
  parentId?: string;
  url: string;
}

export interface FrameTree {
  frame: PageFrame;
  childFrames?: FrameTree[];
}

export interface DomNode {
  nodeId: number;
  contentDocument?: { frameId: string };
  children?: DomNode[];
}

interface OfRequest {
  requestId: string;
}

export interface Events {
  'Console.messageAdded': { message: ConsoleMessage };
  'Console.messageRepeatCountUpdated': { count: number };
  'DOM.setChildNodes': { nodes: DomNode[] };
  'Network.requestWillBeSent': OfRequest & {
    frameId: string;
    request: Request;
    walltime: number;
    type?: string;
    initiator: { type: string };
    redirectResponse?: Response;
  };

  'Network.requestIntercepted': OfRequest & { request: Request };
  'Network.webSocketCreated': OfRequest & { url: string };
  'Network.webSocketClosed': OfRequest;
  'Network.responseReceived': OfRequest & { response: Response };
  'Network.loadingFinished': OfRequest & { metrics?: { requestHeaders?: Record<string, string> } };
  'Network.loadingFailed': OfRequest & { errorText: string; canceled?: boolean };
  'Page.frameNavigated': { frame: PageFrame };
  'Page.frameDetached': { frameId: string };
  'Page.frameStartedLoading': { frameId: string };
  'Page.frameStoppedLoading': { frameId: string };
  'Page.frameScheduledNavigation': { frameId: string; delay: number };
  'Page.frameClearedScheduledNavigation': { frameId: string };
  'Page.loadEventFired': object;
  'Runtime.executionContextCreated': {
    context: { id: number; type: string; name: string; frameId: string };
  };
  'Worker.workerCreated': { workerId: string };
  'Worker.workerTerminated': { workerId: string };
  'Worker.dispatchMessageFromWorker': { workerId: string; message: string };
  'Target.targetCreated': {
    targetInfo: { targetId: string; type: string; isProvisional?: boolean; isPaused?: boolean };
  };
  'Target.targetDestroyed': { targetId: string };
  'Target.didCommitProvisionalTarget': { newTargetId: string };
  'Target.dispatchMessageFromTarget': { targetId: string; message: string };
}

export interface Body {
  body: string;
  base64Encoded: boolean;
}
