// The listings of a page of the manual. The tests run them, and some of the pictures are drawn by them.

export function listingsIn(page) {
  return Array.from(page.matchAll(/^```(rules|console|js|inp)\n(.*?)^```/gms), ([, language, text]) => ({
    language,
    text,
  }));
}

/** A listing that is a whole file has that file's name in a comment on its first line. */
export function fileNameOf(text) {
  return /^(?:\/\/|\*\*) (\S+\.(?:rules|mjs|inp))\n/.exec(text)?.[1];
}

/** The commands of a console listing, each with what it prints. One that ends in `> file` prints only its errors. */
export function commandsIn(text) {
  return Array.from(text.matchAll(/^\$ (.*?)( > \S+)?\n((?:(?!\$ ).*\n)*)/gm), ([, line, redirection, printed]) => {
    const [program, ...words] = line.split(" ");
    return { program, words, isRedirected: redirection !== undefined, printed };
  });
}
