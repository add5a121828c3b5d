import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { addNote, allNotes } from './notes';

const app = express().use(express.json());
app.get('/', (_, response) => response.send(`<ul><li>${allNotes().join('<li>')}</ul>`));
app.post('/notes', async ({ body }, response) =>
  response.status(201).json({ count: await addNote(body.note) }),
);

export async function start(): Promise<number> {
  const server = app.listen(require('../env').port, '127.0.0.1');
  await once(server, 'listening');
  return (server.address() as AddressInfo).port;
}
