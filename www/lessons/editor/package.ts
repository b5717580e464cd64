/** A lesson as one HTML file that works from disk, and as a SCORM 1.2 package. */

import { strToU8, zipSync } from "fflate";
import type { Language } from "../../i18n/language.ts";
import type { PageData } from "../homework/page.ts";

export interface Edition {
  text: string;
  title: string;
  language: Language;
}

/** For HTML and XML alike. XML has no way to write a control character. */
function escaped(text: string): string {
  return text.replace(/[\p{Cc}\ufffe\uffff]/gu, " ").replace(/[<>&"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** `standalone.html` has every script inside. When that is the open page, it has kept its own source. */
export async function standaloneSource(): Promise<string | undefined> {
  const fetched = async (): Promise<string | undefined> => {
    const response = await fetch("standalone.html").catch(() => undefined);
    return response?.ok ? response.text() : undefined;
  };
  return Reflect.get(globalThis, "proxlabPage") ?? fetched();
}

/** `undefined` if `standalone` lacks a part, as one from an older build would. */
export function lessonPage(
  standalone: string,
  { text, title, language }: Edition,
  isScorm: boolean,
): string | undefined {
  // The build puts a comment on each side of each script.
  const script = (name: string): string | undefined => standalone.split(`/*|${name}|*/`)[1];
  const dictionaries = language === "en" ? [] : [`proxlab-${language}.js`];
  const scripts = [...dictionaries, "proxlab-classic.js", "proxlab-course.js", "proxlab-lesson-page.js"].map(script);
  const styles = standalone.match(/<style>.*?<\/style>/s)?.[0];
  const licences = standalone.match(/<script id="licences.txt".*?<\/script>/s)?.[0];
  if (![...scripts, styles, licences].every(Boolean)) return undefined;
  const data: PageData = { version: 1, text, isScorm };
  // An LMS shows the package within its own page, which is light whatever the system prefers.
  return `<!doctype html>
<html lang="${language}" data-theme="${isScorm ? "light" : "auto"}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<link rel="icon" href="data:,">
${styles}
</head>
<body>
<main><p id="notice" role="status"></p><noscript>proxlab needs JavaScript. O proxlab precisa de JavaScript.</noscript></main>
<script id="lesson-data" type="application/json">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
${licences}
<script>${scripts.join("")}</script>
</body>
</html>
`;
}

/** For a file's name and an XML identifier. */
export function slugOf(title: string): string {
  const words = title
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z\d]+/g);
  return words?.join("-").slice(0, 60) ?? "lesson";
}

/**
 * It names no `masteryscore`. With one, an LMS would call a student failed who has only paused, so the lesson reports
 * passing or failing by itself.
 */
function manifest(title: string): string {
  const shown = escaped([...title].slice(0, 200).join(""));
  return `<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="proxlab-${slugOf(title)}" version="1"
    xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2"
    xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>1.2</schemaversion>
  </metadata>
  <organizations default="course">
    <organization identifier="course">
      <title>${shown}</title>
      <item identifier="lesson" identifierref="page" isvisible="true">
        <title>${shown}</title>
      </item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="page" type="webcontent" adlcp:scormtype="sco" href="index.html">
      <file href="index.html"/>
    </resource>
  </resources>
</manifest>
`;
}

export function scormPackage(page: string, title: string): Uint8Array<ArrayBuffer> {
  return zipSync({
    "imsmanifest.xml": strToU8(manifest(title)),
    "index.html": strToU8(page),
  }) as Uint8Array<ArrayBuffer>;
}

/** The text of a page that `lessonPage` wrote, so that a lesson can be taken up again from its download. */
export function textOfPage(page: string): string | undefined {
  const data = page.match(/<script id="lesson-data" type="application\/json">(\{"version":1,[^<]*)/)?.[1];
  try {
    return (JSON.parse(data ?? "") as PageData).text;
  } catch {
    return undefined;
  }
}
