import { VERSION } from "../../base/version.js";
import type { Route } from "../http/route.js";

/** The versions of zentity and Elasticsearch are those whose behaviour this API follows. */
const HOME = {
  name: "zentity",
  description: "Real-time entity resolution, served by onefold.",
  website: "https://zentity.io",
  version: { zentity: "1.8.3", elasticsearch: "8.17.0", onefold: VERSION },
};

export const homeRoute: Route = { method: "GET", url: "/_zentity", answer: async () => ({ body: HOME }) };
