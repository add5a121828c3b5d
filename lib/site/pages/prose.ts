import { posix } from 'node:path';
import MarkdownIt from 'markdown-it';
import { TAGS_IN_TITLE } from '../../formats/markdown/document';
import { Markup } from '../../report/markup';
import { highlight } from '../highlight';
import type { Site } from '../model';

type Token = ReturnType<InstanceType<typeof MarkdownIt>['parse']>[number];

/** TSDoc's `{@link name label}`, and the `{#name}`, `{::name}` and `{Name}` of Codo and Biscotto. */
const REFERENCE =
  /^\{(?:@link(?:code|plain)?\s+([^\s|}]+)(?:[\s|]+([^}]*))?|((?:\w*(?:#|::|\.))?[\w$]+|https?:\S+?)(?: ([^{}:]+))?)\}/;

/** Renders Markdown for one page. HTML in it is shown as text, and nothing is fetched. */
export class Prose {
  private readonly markdown = new MarkdownIt({
    html: false,
    highlight: (code, language) => highlight(code, language).html,
  });
  private level: number;

  /** `file` is where its links start from. Its headings come under one of level `under`. */
  constructor(
    private readonly site: Site,
    private readonly file: string,
    private readonly under: number,
  ) {
    this.level = under;
    const { inline, renderer, utils } = this.markdown;
    inline.ruler.before('text', 'reference', (state, isSilent) => {
      const [whole, linked, linkLabel, bare, bareLabel] =
        REFERENCE.exec(state.src.slice(state.pos, state.pos + 300)) ?? [];
      const target = linked ?? bare ?? '';
      const address = /^https?:/.test(target) ? target : this.addressOf(target);
      // Braces around anything else are the writer's own.
      if (!whole || !(address ?? linked ?? (/^[A-Z]\w*$/.test(target) && !bareLabel))) return false;
      if (!isSilent) {
        const label = linkLabel ?? bareLabel;
        if (address) state.push('link_open', 'a', 1).attrSet('href', address);
        state.push(label ? 'text' : 'code_inline', 'code', 0).content =
          label ?? target.replace(/^(#|::|\.)/, '');
        if (address) state.push('link_close', 'a', -1);
      }
      state.pos += whole.length;
      return true;
    });
    renderer.rules.image = (tokens, at) =>
      utils.escapeHtml(`[${tokens[at]?.content || 'picture'}]`);
  }

  block(text: string): Markup {
    const tokens = this.markdown.parse(text.replace(/^ {0,3}<!--[^]*?-->[ \t]*$/gm, ''), {});
    for (const [index, token] of tokens.entries()) {
      // A test's tags are shown with its result.
      const last = tokens[index - 1]?.type === 'heading_open' && token.children?.at(-1);
      if (last && last.type === 'text' && /\.md$/i.test(this.file))
        last.content = last.content.replace(TAGS_IN_TITLE, '');
      // A screen reader needs headings that skip no level.
      if (token.type === 'heading_open')
        this.level = Math.min(
          6,
          this.level + 1,
          Math.max(this.under + 1, Number(token.tag.slice(1))),
        );
      if (token.type.startsWith('heading_')) token.tag = `h${this.level}`;
      if (token.children) token.children = this.linked(token.children);
    }
    return new Markup(this.markdown.renderer.render(tokens, this.markdown.options, {}));
  }

  inline(text = ''): Markup {
    return new Markup(this.block(text).html.replace(/^<p>((?:(?!<p>).)*)<\/p>\s*$/s, '$1'));
  }

  private addressOf(reference: string): string | undefined {
    const name = /[\w$]+(?=(\(\))?$)/.exec(reference)?.[0];
    return [...this.site.helpers, ...this.site.selectors, ...this.site.defines].find(
      (member) => member.name === name,
    )?.address;
  }

  /** A helper's name in backticks is a link too, and a link to a feature's file leads to its page. */
  private linked(children: Token[]): Token[] {
    let isInLink = false;
    return children.flatMap((token) => {
      if (token.type.startsWith('link_')) isInLink = token.nesting > 0;
      const href = token.type === 'link_open' && String(token.attrGet('href'));
      const target = href && posix.join(posix.dirname(this.file), href.replace(/#.*/, ''));
      const page = this.site.features.find(({ file }) => encodeURI(file) === target)?.page;
      if (page) token.attrSet('href', page);
      const isName =
        token.type === 'code_inline' &&
        !isInLink &&
        /^(context\.|@)?[\w$]+(\(\))?$/.test(token.content);
      const address = isName && this.addressOf(token.content);
      if (!address) return token;
      const [open, , close] = this.markdown.parseInline('[a](b)', {})[0]?.children as [
        Token,
        Token,
        Token,
      ];
      open.attrSet('href', address);
      return [open, token, close];
    });
  }
}
