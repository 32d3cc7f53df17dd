#include "cli/experiment/report/html.h"

#include "base/text.h"

#include <string.h>

/* The series have Okabe and Ito's colours, which stay apart for colour-blind readers. */
static const char style[] =
    ":root{color-scheme:light dark;--ink:#1c2128;--faint:#59636e;--rule:#dfe3e8;--paper:#fff;--bad:#b3261e}\n"
    "@media(prefers-color-scheme:dark){\n"
    ":root{--ink:#e3e7ec;--faint:#9ba5b0;--rule:#333a43;--paper:#14181d;--bad:#ff8a80}}\n"
    "body{font:15px/1.5 system-ui,sans-serif;color:var(--ink);background:var(--paper);max-width:1060px;"
    "margin:2em auto;padding:0 1em}\n"
    "h1{font-size:1.6em;margin:0}h2{font-size:1.15em;margin:2em 0 .2em}\n"
    "p{color:var(--faint);margin:.2em 0 .8em}.bad{color:var(--bad);font-weight:600}\n"
    "h1,.name,figcaption{white-space:pre-wrap;overflow-wrap:anywhere;unicode-bidi:isolate}\n"
    ".wide{overflow-x:auto}table{border-collapse:collapse;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:.3em .7em;border-bottom:1px solid var(--rule);text-align:right;white-space:nowrap}\n"
    "th{font-size:.87em;color:var(--faint);white-space:normal;vertical-align:bottom}\n"
    ".name,.left{text-align:left}td.name{white-space:pre-wrap;min-width:11em}tr>:first-child{padding-left:0}"
    "\n"
    "pre{margin:0;padding:.6em .9em;border:1px solid var(--rule);overflow:auto;max-height:24em}\n"
    "figure{margin:0}figcaption{font-size:.87em;font-weight:600}\n"
    ".panels{display:grid;grid-template-columns:repeat(auto-fill,minmax(300px,1fr));gap:1.2em;align-items:"
    "end}\n"
    ".legend span{display:inline-block;margin-right:1.4em}.key{width:30px;height:10px;margin-right:.4em}\n"
    ".chart{width:100%;max-width:760px;font-size:12px;fill:var(--faint)}\n"
    ".rule{stroke:var(--rule)}.axis{stroke:var(--faint)}\n"
    ".series{stroke:currentColor;stroke-width:2;fill:none}.series circle{fill:currentColor;stroke:none}\n"
    ".range{stroke-dasharray:none;stroke-width:6;opacity:.3}\n"
    ".c0{color:#0072b2}.c1{color:#d55e00}.c2{color:#009e73}.c3{color:#cc79a7}.c4{color:#e69f00}"
    ".c5{color:#56b4e9}.c6{color:var(--ink)}\n";

void rc_html_text(FILE *out, const char *before, const char *text, const char *after) {
    fputs(before, out);
    for (size_t size; *text; text += RC_MAX(size, 1)) {
        uint32_t code;
        size = rc_utf8_read(text, strnlen(text, RC_UTF8_MAX), &code);
        if (size == 0 || (code < ' ' && code != '\n' && code != '\t') || (code >= 0x7F && code < 0xA0) ||
            code == 0xFFFE || code == 0xFFFF)
            fputs("&#xFFFD;", out);
        else if (size == 1 && strchr("<>&\"'", *text))
            fprintf(out, "&#%u;", code);
        else
            fwrite(text, 1, size, out);
    }
    fputs(after, out);
}

void rc_html_open(FILE *out, const char *title) {
    fputs("<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
          "<meta name='viewport' content='width=device-width,initial-scale=1'>\n"
          "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none';style-src "
          "'unsafe-inline'\">\n",
          out);
    rc_html_text(out, "<title>", title, " · recount</title>\n");
    fprintf(out, "<style>\n%s</style>\n</head>\n<body>\n", style);
    rc_html_text(out, "<h1>", title, "</h1>\n");
}

void rc_html_close(FILE *out) { fputs("</body>\n</html>\n", out); }
