/** Steps are `pattern>replacement`, in order. 2 marks a silent consonant and 3 a vowel; capitals are final. */
const OUGH = "^cough>cou2f ^rough>rou2f ^tough>tou2f ^enough>enou2f";
const CONSONANTS = `^gn>2n mb$>m2 cq>2q ci>si ce>se cy>sy tch>2ch c>k q>k x>k v>f dg>2g tio>sio tia>sia d>t ph>fh b>p
  sh>s2 z>s ^[aeiou]>A [aeiou]>3`;
const RUNS = "3gh3>3kh3 gh>22 g>k s+>S t+>T p+>P k+>K f+>F m+>M n+>N";

export const caverphone1 = encoder(
  6,
  `${OUGH} ${CONSONANTS} ${RUNS} w3>W3 wy>Wy wh3>Wh3 why>Why w>2 ^h>A h>2 r3>R3 ry>Ry r>2 l3>L3 ly>Ly l>2 j>y y3>Y3 y>2
  [23]>`,
);

export const caverphone2 = encoder(
  10,
  `e$> ${OUGH} ^trough>trou2f ${CONSONANTS} j>y ^y3>Y3 ^y>A y>3 ${RUNS} w3>W3 wh3>Wh3 w$>3 w>2 ^h>A h>2 r3>R3 r$>3 r>2
  l3>L3 l$>3 l>2 2> 3$>A 3>`,
);

function encoder(length: number, recipe: string): (word: string) => string {
  const steps = recipe.split(/\s+/).map((step) => {
    const [pattern, replacement] = step.split(">");
    return { pattern: new RegExp(pattern, "g"), replacement };
  });
  return (word) => {
    let code = word.toLowerCase().replace(/[^a-z]/g, "");
    for (const { pattern, replacement } of steps) code = code.replace(pattern, replacement);
    return code.padEnd(length, "1").slice(0, length);
  };
}
