/** A file that the browser saves and never renders, whatever it holds. */
export function download(
  content: BodyInit | Uint8Array,
  fileName: string,
  mediaType = "application/octet-stream",
): Response {
  const plainName = fileName.replace(/[^\w.-]/g, "_");
  const encodedName = encodeURIComponent(fileName.toWellFormed()).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return new Response(content as BodyInit, {
    headers: {
      "Content-Type": mediaType,
      "Content-Disposition": `attachment; filename="${plainName}"; filename*=UTF-8''${encodedName}`,
      "Content-Security-Policy": "sandbox; default-src 'none'",
      "Cache-Control": "no-store, no-transform",
      ...(content instanceof Uint8Array && { "Content-Length": String(content.length) }),
    },
  });
}
