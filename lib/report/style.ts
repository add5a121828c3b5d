/** Stylesheets, minified at build time. */
declare const THEME_CSS: string;
declare const VIEWER_CSS: string;

/** Colours and type, in light and dark. The monitor's status page shares them. */
export const THEME = THEME_CSS;

export const REPORT_STYLE = THEME_CSS + VIEWER_CSS;
