/** Starts the console line with which a page that is leaving tells the driver that a try's input has landed. */
export const INPUT_LANDED = 'specford:input-landed';
