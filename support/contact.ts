import { createTransport } from 'nodemailer';

/** Mails a contact form to the office, with a link for its sender to follow. */
export async function sendEnquiry(form: URLSearchParams, origin: string): Promise<void> {
  const transport = createTransport({
    host: '127.0.0.1',
    port: Number(process.env.SMTP_PORT ?? 2525),
  });
  await transport.sendMail({
    from: 'noticeboard@example.test',
    to: 'office@example.test',
    cc: form.get('email') ?? undefined,
    subject: `Enquiry about ${form.get('topic')}`,
    text: `${form.get('comment')}\n\nTo follow it up, sign in at ${origin}/sign-in.`,
  });
}
