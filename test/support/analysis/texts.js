import { between, pick, several } from "./random.js";

const words = (list) => list.trim().split(/\s+/);

const WORDS = words(`
  the of and a to is The quick Foxes running fairly Cats CATS ponies he's O'Neil O’Brien McDonald van der Berg Wi-Fi
  PowerShot500 B.B.C. U.S.A P&G AT&T k-9 foo_bar _x_ a:b 42 3,5 2.5 1,000.50 007 +1 (555) 123-4567 1st 2020-01-31 $9.99
  Noël Müller Straße fuß ÆØÅ æøß Ødegård İZ ΦΩΣ Ñandú Łódź Dvořák e\u0301le\u0300ve ǅ ſ ª ½ ﬁn ｆｕｌｌ ２３ ｶﾀｶﾅ Ⅻ ١٢٣ १२
  Москва й שָׁלוֹם צה"ל ג'ון العربية हिन्दी ภาษาไทย ສະບາຍດີ 中文 東京都 ひらがな カタカナー 한국어 𠀀𠀁 𐐀𐐨 𝒜b
  🙂 👍🏽 👨‍👩‍👧 🇩🇪 🇫 #️⃣ 1⃣ ❤️ ☺︎ ® ™ Ⓜ 🏽 🫠 🏴󠁧󠁢󠁥󠁮󠁧󠁿 /usr/local/bin a/b//c/ C:\\dir\\file`);
const SEPARATORS = [
  ..."          ,.-_/:;'\"!?&@+\t\n",
  "",
  ", ",
  ". ",
  "\r\n",
  ..."\u00a0\u2003\u001f\u0085\u200d\u00ad\ufeff\u202f·",
];
const ADDRESS_PIECES = words(`
  http:// https:// HTTP:// ftp:// file:// mailto: www. x example kim.roe a-b .com .com .org .co .uk .comm .zzq .de .info
  .xn--p1ai .ORG . . @ @ / /path /a_b~c ? ?q=1&r=2 # #top :80 :123456 : %20 %z - _ + " [ ] [::1] [1:2::a:1.2.3.4] 1.2.3.4
  256.1.1.01 ;type=a ! ' ( ) , * = é 中 🙂 1 \\ x.org a@x.org`).concat(" ", " ");
const MARKUP_PIECES = words(`
  <b> </b> <I> <p> </p> <br> <br/> </br> <div <a <span <img <x-y <script> </script> <SCRIPT <style> </style> > > /> < </
  <!-- --> <!--# <! <!DOCTYPE <![CDATA[ ]]> <? ?> <?xml href="x" title='a>b' alt="<" onclick="a>b" onload='<' = " ' \\ /
  &amp; &AMP; &lt; &nbsp; &eacute; &Eacute; &apos; &check; &copy &not &notin; & &# &#65; &#x41; &#X1F642; &#x10FFFF; &#0;
  &#1114112; &#xD83D; &#xDE42; &#55357; &#56898; &#65 &#x ; ab text x é 3 script`).concat(
  " ",
  " ",
  " ",
  "\n",
  "\u00a0",
);
const TAG_NAMES = words(`
  a abbr acronym b basefont bdo big br BR cite code del dfn div em font h1 i img input ins kbd label li mark p q s samp
  script script select small span strike strong style sub sup td textarea time tt u var wbr x:y é`);

function anyCharacter(random) {
  const codePoint = between(random, 0, pick(random, [0x7f, 0x24f, 0x33ff, 0xffff, 0x1ffff]));
  return codePoint >= 0xd800 && codePoint <= 0xdfff ? "x" : String.fromCodePoint(codePoint);
}

function word(random) {
  const roll = random();
  if (roll < 0.01)
    return pick(random, WORDS)
      .repeat(300)
      .slice(0, between(random, 250, 520))
      .toWellFormed();
  return roll < 0.12 ? several(random, 1, 4, () => anyCharacter(random)).join("") : pick(random, WORDS);
}

export const prose = (random) =>
  several(random, 0, 6, () => word(random) + pick(random, SEPARATORS)).join("") + word(random);

export const addresses = (random) => several(random, 1, 9, () => pick(random, ADDRESS_PIECES)).join("");

function tag(random) {
  const attributes = several(random, 0, 2, () => {
    const quote = pick(random, ['"', '"', "'", ""]);
    const value = several(random, 0, 2, () => pick(random, [...MARKUP_PIECES, "a=", "x", "y z"])).join("");
    return ` ${pick(random, ["id", "data-x", "onclick", "1"])}${pick(random, ["=", "=", " = "])}${quote}${value}${quote}`;
  });
  const opening = `${pick(random, ["<", "<", "<", "</", "< ", "</ "])}${pick(random, TAG_NAMES)}`;
  return opening + attributes.join("") + pick(random, [">", ">", " >", "/>"]);
}

export const markup = (random) =>
  several(random, 1, 10, () => (random() < 0.2 ? tag(random) : pick(random, MARKUP_PIECES))).join("");

export const drawnFrom = (characters) => (random) =>
  several(random, 0, 12, () => pick(random, [...characters])).join("");

export function anyText(random) {
  return random() < 0.02
    ? pick(random, ["", " "])
    : pick(random, [prose, prose, prose, prose, addresses, markup])(random);
}
