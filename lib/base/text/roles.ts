import { didYouMean } from './nearest';
import { quote } from './quote';

/** Those of WAI-ARIA 1.3, and of its modules for graphics and for publishing, that an element can have. */
export const ROLES: readonly string[] = [
  ...`alert alertdialog application article banner blockquote button caption cell checkbox code
  columnheader combobox comment complementary contentinfo definition deletion dialog directory document
  emphasis feed figure form generic grid gridcell group heading image img insertion link list listbox
  listitem log main mark marquee math menu menubar menuitem menuitemcheckbox menuitemradio meter
  navigation none note option paragraph presentation progressbar radio radiogroup region row rowgroup
  rowheader scrollbar search searchbox sectionfooter sectionheader separator slider spinbutton status
  strong subscript suggestion superscript switch tab table tablist tabpanel term textbox time timer
  toolbar tooltip tree treegrid treeitem graphics-document graphics-object graphics-symbol`.split(
    /\s+/,
  ),
  ...`abstract acknowledgments afterword appendix backlink biblioentry bibliography biblioref chapter
  colophon conclusion cover credit credits dedication endnote endnotes epigraph epilogue errata example
  footnote foreword glossary glossref index introduction noteref notice pagebreak pagefooter pageheader
  pagelist part preface prologue pullquote qna subtitle tip toc`
    .split(/\s+/)
    .map((name) => `doc-${name}`),
];

/** Nothing would have a misspelt role, so every denial of it would hold. */
export function mistakeInRole(role: string): string | undefined {
  if (ROLES.includes(role)) return undefined;
  const advice = didYouMean(role, ROLES) || " For one of the page's own, use the CSS [role=…].";
  return `There is no ARIA role ${quote(role)}.${advice}`;
}
