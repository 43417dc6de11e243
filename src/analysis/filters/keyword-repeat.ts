import type { FilterFactory } from "../component.js";
import { copyToken } from "../create-token.js";

export const keywordRepeat: FilterFactory = () => ({
  apply(stream) {
    stream.tokens = stream.tokens.flatMap((token) => {
      const repeat = copyToken(token);
      token.keyword = true;
      repeat.keyword = false;
      return [token, repeat];
    });
    return stream;
  },
  forSynonymRules: "refused",
});
