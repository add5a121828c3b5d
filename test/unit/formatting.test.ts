import fc from 'fast-check';
import { isFormattingOf } from '../../lib/page/formatting/is-formatting';

const pairs = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split('|'));

const FORMATTINGS = {
  amounts: `1234.5|$ 1,234.50
    1234.5|1.234,50 €
    1234,5|1 234,50
    1,234.56|1234.56
    1.234,56|1234.56
    1234567|1,234,567
    1234567|12,34,567
    1234567|1’234’567
    1234|1.234
    1250|$1,250.00
    1,500|$1,500.00
    $1,500|1500
    $12.50|12.5
    12.5%|12.5 %
    12.5%|12.5
    12.345|12.3450
    .5|0.50
    -12|-$12.00
    $-5|-$5.00
    -5|−5
    12|12 kg
    12|USD 12.00
    12|R$ 12,00
    1.5 kg|1,5kg
    42|000042
    05|5`,
  codes: `5551234567|(555) 123-4567
    5551234567|555.123.4567
    5551234567|+1 (555) 123-4567
    555|+1 555
    07400123456|+44 7400 123456
    +44 7400 123456|+447400123456
    +1 555 123 4567|15551234567
    +15551234567|+1 (555) 123-4567
    1-800-555-0199|18005550199
    (555) 123-4567|5551234567
    555.123.4567|(555) 123-4567
    555|(555) ___-____
    4111111111111111|4111 1111 1111 1111
    4111 1111 1111 1111|4111111111111111
    1225|12/25
    12/25|12 / 25
    1230|12:30
    9:05|09:05
    9:05|09:05 AM
    12.30|12:30
    31/12|31/12/yyyy
    2412|24.12.____
    24122001|24.12.2001
    24.12.2001|24/12/2001
    1/2/1999|01/02/1999
    01/02/1999|1/2/1999
    12345678901|123.456.789-01
    123.456.789-01|12345678901
    12345678000195|12.345.678/0001-95
    192.168.1.1|192.168.001.001
    gb29nwbk60161331|GB29 NWBK 6016 1331
    GB29 NWBK 6016 1331|GB29NWBK60161331
    sw1a1aa|SW1A 1AA
    ab123|AB-123
    ab1|AB-1__
    abcdefgh|ABCD-EFGH
    ABCD-EFGH-IJKL|ABCDEFGHIJKL
    123|INV-123
    ff8800|#FF8800
    123456789|•••-••-6789
    １２３|123`,
  words: `Café|CAFE
    straße|STRASSE
    οδός|ΟΔΟΣ
    ann  lee |Ann Lee
    it's "so"|it’s “so”
    a,b|a, b
    My first post, part 2|my-first-post-part-2
    ann|@ann
    किताब |किताब
    \u2068Ann\u2069|Ann`,
  addresses: `example.test|https://example.test
    https://Example.test|https://example.test/
    Ann+News@Example.test|ann+news@example.test`,
  'emptied masks': `|(___) ___
    |+1 (
    |0.00
    |$
    |dd/mm/yyyy
    |INV-`,
};

const CHANGES = {
  amounts: `12.5|125
    1,234.56|123456
    1,234.56|1,234
    1,234.56|1.23456
    1.234,56|123456
    1 234,56|123456
    $12.50|1250
    €12,50|1250
    12.5%|125
    1.5 kg|15 kg
    15 kg|1.5 kg
    1.5 kg|1.5 g
    1.5 kg|1.5
    1250|$12.50
    1250|12,50 €
    1250|12.50
    125000|1,250.00
    1234567|1234.567
    250|0.250
    1.5|1,500
    1.5|1.05
    1.500|1500
    1,500|1500
    1,500|1.5
    1500|1.50
    25|0.25
    .5|5
    12.345|12.35
    -5|5
    $-5|5
    −5|5
    5|-5
    5|$-5
    $5|€5
    $5|5%
    12|120
    12|old12
    01234|1234
    1e3|13
    2²|22
    9007199254740993|9007199254740992`,
  codes: `1/2|12
    1/2|1.2
    1.2.3|123
    v1.5|v15
    3:30|330
    1/2/1999|121999
    1/12/1999|11/2/1999
    192.168.1.10|192168110
    192.168.1.10|192.168.11.0
    2+2|22
    5551234567|(555) 123-456
    5551234567|(555) 123-4568
    A1|A1b
    123456789|•••-••-6788`,
  words: `new|oldnew
    new|old new
    C++|C
    C|C++
    C#|C
    .NET|NET
    abc|abc!
    100% sure|100 sure
    O'Brien|OBrien
    Anne-Marie|AnneMarie
    Ann Lee|AnnLee
    Smith, John|Smith John
    snake_case|snakecase
    a/b|ab
    Take 1.5 tablets|Take 15 tablets
    Take 1.5 tablets|take-1-5-tablets
    Room 12|Room 12b
    f(|f()
    - item|item
    Done 👍|Done
    👩‍💻|👩💻
    किताब|कतब
    น้ำ|นำ
    كَتَبَ|كتب
    がき|かき
    мой|мои
    abc|`,
  addresses: `ann+news@example.test|annnews@example.test
    ann.lee@example.test|annlee@example.test
    ann_lee@example.test|ann-lee@example.test
    zoë@example.test|zoe@example.test
    a@b|ab
    https://a.test/b/c|https://a.test/bc
    https://a.test/Ab|https://a.test/ab
    https://a.test|http://a.test
    my-file.txt|myfile.txt`,
  'emptied masks': `|1
    |old
    |?!
    |👍`,
};

describe('A formatting of the text that was filled in', () => {
  for (const [kind, table] of Object.entries(FORMATTINGS)) {
    it(`may lay out ${kind}`, () => {
      pairs(table)
        .filter(([wanted, actual]) => !isFormattingOf(wanted, actual))
        .should.eql([]);
    });
  }

  for (const [kind, table] of Object.entries(CHANGES)) {
    it(`may not change what ${kind} say`, () => {
      pairs(table)
        .filter(([wanted, actual]) => isFormattingOf(wanted, actual))
        .should.eql([]);
    });
  }

  const holds = (...property) => fc.assert(fc.property(...property), { seed: 7, numRuns: 2000 });

  it('never loses a letter, a digit, a vowel sign or a symbol', () => {
    const characters = fc.constantFrom(...'123456789abcxyz#&=?!कतबिाुกน้');
    holds(fc.array(characters, { minLength: 2, maxLength: 12 }), fc.nat(), (all, at) => {
      const text = `q${all.join('')}`.replace(/(?<=[a-z]\p{M}*)\p{Mn}/gu, 'क');
      return !isFormattingOf(text, [...text].toSpliced(at % text.length, 1).join(''));
    });
  });

  const cents = fc.integer({ min: 1, max: 1e11 }).filter((number) => number % 100 !== 0);
  const format = fc
    .tuple(
      fc.constantFrom('en-US', 'en-IN', 'de-DE', 'de-CH', 'fr-FR', 'pt-BR', 'sv-SE'),
      fc.constantFrom(
        {},
        { style: 'currency', currency: 'GBP', currencyDisplay: 'narrowSymbol' },
        { useGrouping: false },
      ),
    )
    .map(
      ([locale, style]) => new Intl.NumberFormat(locale, { minimumFractionDigits: 2, ...style }),
    );

  it('takes an amount in any locale for the same amount in any other', () => {
    holds(cents, format, format, fc.constantFrom(1, -1), (number, one, other, sign) =>
      isFormattingOf(one.format((sign * number) / 100), other.format((sign * number) / 100)),
    );
  });

  it('takes no amount for a multiple of it, or for its negative', () => {
    holds(
      cents,
      format,
      format,
      fc.constantFrom(10, 100, 1000, -1),
      (number, one, other, factor) => {
        const [small, large] = [one.format(number / 100), other.format((number * factor) / 100)];
        return !isFormattingOf(small, large) && !isFormattingOf(large, small);
      },
    );
  });
});
