import { Server } from 'node:net';

const listening = new Set<Server>();

/** Keeps track of servers that tests start on this thread, which cannot answer while a call blocks. */
export function trackServers(): void {
  const { listen } = Server.prototype;
  Server.prototype.listen = function (this: Server, ...args: unknown[]): Server {
    listening.add(this);
    this.once('close', () => listening.delete(this));
    return Reflect.apply(listen, this, args) as Server;
  };
}

export const ownPorts = (): number[] =>
  [...listening].flatMap((server) => {
    const address = server.address();
    return address && typeof address === 'object' ? [address.port] : [];
  });

/** Frees their ports, before the files that started them are loaded again. */
export function closeOwnServers(): void {
  for (const server of listening) server.close(() => {});
}
