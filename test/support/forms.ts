import { join } from 'node:path';

export const FORM_SITE = { command: `node ${JSON.stringify(join(__dirname, 'form-site.mjs'))}` };
export const FORMS_ENV = `exports.config = ${JSON.stringify({ server: FORM_SITE, mail: { smtp: {} }, wait: 1500 })}`;

/** A scenario for one of form-site.mjs's forms. */
export const scenario = (how, more = {}) => ({
  name: how,
  url: `/?how=${how}`,
  formSelector: 'form.contactform',
  formFill: { comment: 'TEST' },
  submitButtonSelector: 'input.submit',
  thankyouPageUrlRegex: '/thankyou.html$',
  thankyouPageTextRegex: 'Thank you',
  ...more,
});

export const mailWithin = (within) => ({ expectEmail: { field: 'comment', within } });
