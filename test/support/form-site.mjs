// Contact forms that work, and that fail in the ways that real ones do. `how` in the address picks one.
import { appendFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { createTransport } from 'nodemailer';

const FIELDS = `<input name=name><input name=phone><input name=emailaddress type=email><textarea name=comment></textarea>
  <select name=topic><option>-<option value=b>Billing</select><input type=hidden name=news value=0><input type=checkbox name=news value=1>
  <input type=checkbox name="days[]" value=mon checked><input type=checkbox name="days[]" value=tue>
  <label><input type=radio name=by value=p>Phone</label><label><input type=radio name=by value=m>Mail</label>
  <input type=file name=cv><input type=hidden name='a"b'><input type=submit class=submit>`;

const send = (message) =>
  createTransport({ host: '127.0.0.1', port: Number(process.env.SMTP_PORT) })
    .sendMail({
      from: 'site@example.test',
      to: 'office@example.test',
      subject: 'Enquiry',
      ...message,
    })
    .catch((error) => appendFileSync('refused', `${error.responseCode}\n`));

const WAYS = {
  plain: (text) => send({ text }),
  silent: () => {},
  other: () =>
    send({ subject: '<b>Newsletter</b>', text: '[FormTester:000000000000000000000000]' }),
  late: (text, delay) => void setTimeout(send, delay, { text }),
  encoded: (text) => send({ text: `${'é'.repeat(23)} ${text}`, textEncoding: 'quoted-printable' }),
  html: (text) => send({ html: `<h1>${text.replace('[', '&#91;')}</h1>`, textEncoding: 'base64' }),
  huge: (text) => send({ text, attachments: [{ content: Buffer.alloc(20 * 2 ** 20) }] }),
};

async function answer(request, response) {
  const { pathname, searchParams } = new URL(request.url, 'http://site');
  const how = searchParams.get('how') ?? 'plain';
  const page = (html, status = 200) =>
    response.writeHead(status, { 'content-type': 'text/html' }).end(`<!doctype html>${html}`);
  if (pathname === '/thankyou.html') return page('<h1>Thank you</h1>');
  if (how === 'down') return page('<h1>Down</h1>', 503);
  if (how === 'dead')
    return page(
      `<h1>Thank you for visiting</h1><form class=contactform onsubmit="return false">${FIELDS}</form>`,
    );
  if (how === 'reply')
    return page(
      `<h1>Thank you for visiting</h1><p>${request.method === 'POST' ? searchParams.get('with') : ''}</p><form class=contactform method=post>${FIELDS}</form>`,
    );
  if (request.method === 'GET')
    return page(
      `<h1>Contact us</h1><form class=contactform method=post enctype=multipart/form-data>${FIELDS}</form>`,
    );
  const form = await new Response(await buffer(request), {
    headers: { 'content-type': request.headers['content-type'] },
  }).formData();
  appendFileSync(
    'submissions',
    `${JSON.stringify([...form].map(([name, value]) => `${name}=${value.name ?? value}`))}\n`,
  );
  if (how === 'rude') return page('<h1>Sorry</h1><p hidden>Thank you</p>');
  await WAYS[how](form.get('comment'), Number(searchParams.get('delay')));
  response.writeHead(303, { location: '/thankyou.html' }).end();
}

createServer((request, response) => void answer(request, response)).listen(
  Number(process.env.PORT),
  '127.0.0.1',
);
