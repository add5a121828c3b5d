import { createTransport, type SendMailOptions } from 'nodemailer';

async function send(message: SendMailOptions): Promise<void> {
  const transport = createTransport({
    host: '127.0.0.1',
    port: Number(process.env.SMTP_PORT ?? 2525),
  });
  await transport.sendMail({ from: 'noticeboard@example.test', ...message });
}

/** Mails a contact form to the office, with a link for its sender to follow. */
export const sendEnquiry = (form: URLSearchParams, origin: string): Promise<void> =>
  send({
    to: 'office@example.test',
    cc: form.get('email') ?? undefined,
    subject: `Enquiry about ${form.get('topic')}`,
    text: `${form.get('comment')}\n\nTo follow it up, sign in at ${origin}/sign-in.`,
  });

export const sendConfirmation = (to: string, token: string, origin: string): Promise<void> =>
  send({
    to,
    subject: 'Confirm your account',
    html: `<p><a href="${origin}/confirm?token=${token}">Confirm</a> or <a href="${origin}/contact">write to us</a>.</p>`,
  });
