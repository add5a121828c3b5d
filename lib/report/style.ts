/** theme.css, minified at build time. */
declare const THEME_CSS: string;

/** Colours and type, in light and dark. The report and the monitor's status page share them. */
export const THEME = THEME_CSS;
