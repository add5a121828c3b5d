import { ROLE_WORDS } from '../formats/spec/parsing/parse-target';

/** Each word of the language that has help of its own: what it does, and a line that has it. */
export const HELP: Record<string, [summary: string, example: string]> = {
  visit: ['Opens a page. An address that starts with / is one of your app.', 'visit /contact:'],
  query: ['Has the lines under it look only inside what matches this CSS.', 'query form:'],
  as: [
    'At the start of a line: the lines under it are done by this user, who has their own cookies and page.',
    'as dana:',
  ],
  require: [
    'Loads test data from the fixtures folder, and gives it a name.',
    'require users/bob Bob',
  ],
  use: [
    "Brings in the defines of another file. The path starts from this file's folder.",
    'use steps/account',
  ],
  define: ['Gives some lines a name, so that do can run them.', 'define signIn name:'],
  do: ['Runs a define, or a helper of the env file.', "do signIn 'Ann'"],
  scenario: [
    'One test, with fresh users. It stops at its first failure.',
    "scenario 'Signing in':",
  ],
  examples: [
    'A table follows. The scenario runs once for each row, and each column is a value.',
    'examples:',
  ],
  afterwards: ['The lines under it clean up at the end, even after a failure.', 'afterwards:'],
  on: ['At the start of a line: the lines under it run only in these projects.', 'on phone:'],
  except: [
    'With on: the lines under it run in all projects but these. After isAccessible: leaves rules out.',
    'except on phone:',
  ],
  tags: ['Gives the file or the scenario tags, by which tests are chosen.', 'tags smoke, checkout'],
  skip: ['Ends the scenario as skipped, with a reason.', "skip 'No printer yet'"],
  parallel: ["Lets this file's scenarios go to several workers.", 'parallel'],
  remember: [
    'Keeps a value under a name, for the lines below.',
    "remember text of selector 'h1' as greeting",
  ],
  follow: [
    'Waits for a mail, and visits a link in it.',
    "follow link 'Confirm' in email to address",
  ],
  send: [
    "Sends a request with the user's cookies. It fails unless the status is from 200 to 299, or the one expected.",
    "send get '/nowhere' expecting 404",
  ],
  after: [
    'In front of an observation: keeps looking until it holds. Without it, an observation looks once, when the page is idle.',
    "after text 'Done' exists",
  ],
  click: ['Clicks an element, once a person could.', "click button 'Save'"],
  doubleClick: ['Clicks an element twice.', "doubleClick text 'Buy milk'"],
  rightClick: ['Clicks an element with the right button.', "rightClick the row with 'Milk'"],
  hover: ['Moves the mouse over an element.', "hover button 'Help'"],
  tap: [
    'Touches an element with a finger. It needs config.touch or a device.',
    "tap button 'Menu'",
  ],
  fill: ['Replaces what a field holds.', "fill field 'Email' 'ann@example.test'"],
  type: [
    'Types after what a field holds. With keys, it types wherever the focus is.',
    "type field 'Story' ' The end.'",
  ],
  blur: ['Takes the focus away from an element.', "blur field 'Email'"],
  select: ['Chooses in a drop-down of any kind.', "select field 'Country' 'Peru'"],
  check: ['Sets a checkbox, a radio button or a switch.', "check field 'I agree'"],
  uncheck: ['Clears a checkbox or a switch.', "uncheck field 'I agree'"],
  press: ["Presses a key, or several, as in 'Control+A'.", "press key 'Enter' in field 'Search'"],
  upload: ['Attaches one file or more.', "upload field 'Photo' 'fixtures/me.png'"],
  drop: ['Drops one file or more on an element.', "drop 'fixtures/me.png' on text 'Drop here'"],
  drag: ['Drags one element onto another.', "drag text 'Milk' to list 'Basket'"],
  answer: ['Answers the next dialog, which otherwise gets yes.', 'answer no'],
  reload: ['Loads the page again.', 'reload'],
  go: ["Goes back or forward in the window's history.", 'go back'],
  switch: [
    'Has the following lines use another window. In front of a name in quotes, it is the role of an on-off control.',
    'switch to window 1',
  ],
  open: ['Opens a blank window for the following lines.', 'open window'],
  close: [
    'Closes the window. The following lines use the last one that is still open.',
    'close window',
  ],
  set: ["Sets the page's clock, or the clipboard.", "set clock to '2030-01-01 09:00'"],
  advance: ["Moves the page's time on.", "advance clock by '29m'"],
  pause: ["Stops at a prompt. With clock, it stops the page's time.", 'pause'],
  resume: ["Lets the page's time run again.", 'resume clock'],
  capture: ['Saves a picture of the whole page.', "capture png 'home'"],
  text: ['Text that the page shows.', "text 'Total: $5' exists"],
  selector: ['What matches this CSS.', "selector '.popup' isVisible"],
  button: ['A button with this whole name.', "click button 'Save'"],
  link: ['A link with this whole name.', "click link 'Contact'"],
  field: ['The field with this label, id or placeholder.', "field 'Name' hasValue 'Ann'"],
  option: ['An option of a list, by its text.', "select option 'Peru'"],
  testId: ['The element with this data-testid.', "click testId 'buy'"],
  role: [
    'What has this ARIA role. It is for the roles that are no words of the language.',
    "role 'timer' named 'Left' isVisible",
  ],
  frame: ['The frame that matches this CSS.', "fill field 'Card' '4242' in frame '#pay'"],
  the: ['In front of a role or a kind of element: one with any name.', 'the dialog isVisible'],
  first: [
    'The first of the matches. There are also 2nd, 3rd and so on.',
    "click first button 'Remove'",
  ],
  last: ['The last of the matches.', "click last button 'Remove'"],
  in: ['Looks only inside another element.', "click button 'OK' in the dialog"],
  with: [
    'Keeps the matches that have this text, or this element, in them.',
    "the row with 'Milk' exists",
  ],
  at: [
    "A position, in pixels from the element's top left corner.",
    "click selector 'canvas' at 30 40",
  ],
  holding: ['Keeps these keys down meanwhile.', "click link 'Help' holding 'Shift'"],
  expecting: [
    'What the line must bring about: a popup, a download or a status.',
    "click link 'Export' expecting download",
  ],
  url: ["The page's address.", "url contains '/tasks'"],
  title: ["The page's title.", "title contains 'Inbox'"],
  email: [
    'A message that has reached the inbox since the file or the scenario began.',
    "after email with subject 'Welcome' exists",
  ],
  page: ['The whole page.', 'page hasNoErrors'],
  console: ["What the user's pages have logged.", "console doesNotContain 'deprecated'"],
  exists: ['Holds if there is one.', "text 'Welcome' exists"],
  exist: [
    'After a count: holds if there are that many. A count may also be <4 or >5.',
    '3 rows exist',
  ],
  doesNotExist: ['Holds if there is none.', "text 'Error' doesNotExist"],
  isVisible: ['Holds if a match can be seen.', "heading 'Cart' isVisible"],
  isNotVisible: ['Holds if no match can be seen, or nothing matches.', 'the dialog isNotVisible'],
  isSelected: ['Holds for a ticked box or a chosen option.', "field 'I agree' isSelected"],
  isNotSelected: [
    'Holds for a box that is not ticked, or an option that is not chosen.',
    "field 'I agree' isNotSelected",
  ],
  isEnabled: ['Holds if the element is not disabled.', "button 'Pay' isEnabled"],
  isDisabled: ['Holds if the element is disabled.', "button 'Pay' isDisabled"],
  hasText: ['Holds if the element shows exactly this text.', "the status hasText 'Saved'"],
  hasValue: ['Holds if the field has exactly this value.', "field 'Name' hasValue 'Ann'"],
  wasShown: [
    'Holds if the user has been shown an alert, a question or a prompt with this message.',
    "dialog 'Are you sure?' wasShown",
  ],
  contains: ['Holds if this text is in it.', "url contains '/tasks'"],
  doesNotContain: ['Holds if this text is not in it.', "url doesNotContain '/sign-in'"],
  matches: ['Holds if it is this as a whole.', "title matches 'Inbox'"],
  hasNoErrors: [
    "Holds if no script on the user's pages has had an uncaught error.",
    'page hasNoErrors',
  ],
  isAccessible: ['Holds if no accessibility rule is broken.', "page isAccessible except 'region'"],
  matchesScreenshot: [
    'Holds if it looks like its saved picture.',
    "page matchesScreenshot 'home' tolerance 0.5%",
  ],
  unique: [
    'Twelve letters and digits that no other test or run has had.',
    'remember unique as mark',
  ],
};

/** The words that only go on from another, whose help explains them. */
const PLAIN_WORDS =
  `get post put patch delete head json form png jpg jpeg key keys clock clipboard window back
  forward yes no to by from subject and nothing named popup download only mask tolerance between before 2nd 3rd
  doNotExist`.split(/\s+/);

const PHRASES = ['text of', 'value of', 'result of', 'number in', 'new address'];

/** All that completion may offer of the language itself. */
export const WORDS = [
  ...new Set([...Object.keys(HELP), ...PLAIN_WORDS, ...PHRASES, ...ROLE_WORDS]),
];

const spellings = new Map(
  WORDS.flatMap((phrase) => phrase.split(' ')).map((word) => [word.toLowerCase(), word]),
);

/** How the language spells a word that may be written in any letter case. */
export const spellingOf = (word: string): string | undefined => spellings.get(word.toLowerCase());

/** In Markdown. */
export function helpFor(word: string): string | undefined {
  const role: [string, string] | undefined = ROLE_WORDS.includes(word)
    ? [
        `What has the ARIA role ${word}, with this name or, after the, with any.`,
        `the ${word} isVisible`,
      ]
    : undefined;
  const [summary, example] = (Object.hasOwn(HELP, word) ? HELP[word] : role) ?? [];
  return summary && `${summary.replace(/[<>]/g, '\\$&')}\n\n${asCode(example ?? '')}`;
}

/** A block of Markdown that shows any text as it is. */
export function asCode(text: string, language = 'specford'): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}
