export const TYPESCRIPT_EXTENSIONS = ['.ts', '.mts', '.cts'];
export const JAVASCRIPT_EXTENSIONS = ['.js', '.mjs', '.cjs'];
export const COFFEE_EXTENSIONS = ['.coffee', '.litcoffee'];
export const SCRIPT_EXTENSIONS = [
  ...TYPESCRIPT_EXTENSIONS,
  ...JAVASCRIPT_EXTENSIONS,
  ...COFFEE_EXTENSIONS,
];

/** Formats that are checked in full before any browser starts. */
export const DECLARATIVE_EXTENSIONS = ['.spec', '.form.json', '.feature.md'];

export const TEST_EXTENSIONS = [...SCRIPT_EXTENSIONS, ...DECLARATIVE_EXTENSIONS];

export const hasExtension = (file: string, extensions: string[]): boolean =>
  extensions.some((extension) => file.toLowerCase().endsWith(extension));

/** What an app's code can import only because a bundler makes something of it. */
export const isForBundler = (request: string): boolean =>
  /\.(css|s[ac]ss|less|styl|p(ost)?css|png|jpe?g|gif|svg|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|pdf|html|vue|svelte|astro|mdx?|wasm|txt|csv|ya?ml|graphql|gql)$|\?(raw|url|inline|worker|react)\b/i.test(
    request,
  );
