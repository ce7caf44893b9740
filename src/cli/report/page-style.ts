export const PAGE_STYLE: string = `
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --ink: #1b2028; --soft: #566070; --line: #dde1e7; --bar: #2563c9; --alert: #a32014; }
@media (prefers-color-scheme: dark) {
  :root { --page: #14171c; --card: #1d2128; --ink: #e7eaef; --soft: #a2abb9; --line: #343a45; --bar: #6ea3f7; --alert: #ff9c8f; }
}
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 64rem; padding: 1.5rem 1rem; background: var(--page); color: var(--ink); font: 15px/1.45 system-ui, sans-serif; }
h1 { margin: 0; font-size: 1.4rem; }
h2 { margin: 0 0 .6rem; font-size: 1rem; }
header p, footer, dt, output { color: var(--soft); }
header p, footer, td, .alert { overflow-wrap: break-word; }
header p { margin: .1rem 0 0; }
footer { margin-top: 1rem; font-size: .8rem; }
section, dl div, .alert { padding: .9rem 1rem; background: var(--card); border: 1px solid var(--line); border-radius: 8px; min-width: 0; }
main > * { margin: 1rem 0 0; }
.alert { color: var(--alert); border-color: currentColor; font-weight: 600; }
dl, .charts { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)); }
.charts { grid-template-columns: repeat(auto-fit, minmax(min(20rem, 100%), 1fr)); }
dd { margin: 0; font-size: 1.5rem; font-weight: 600; }
ol { display: grid; grid-template-columns: fit-content(45%) 1fr auto; gap: .3rem .7rem; align-items: center; margin: 0; padding: 0; }
li { display: contents; }
li bdi { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.bar { height: .8rem; min-width: 2px; border-radius: 2px; background: var(--bar); print-color-adjust: exact; }
.tools { display: flex; flex-wrap: wrap; gap: .5rem; align-items: center; margin-bottom: .4rem; }
.tools h2 { margin: 0 auto 0 0; }
input, button { font: inherit; color: inherit; background: none; border: 1px solid var(--soft); border-radius: 5px; padding: .2rem .6rem; }
button { cursor: pointer; }
button[aria-disabled=true] { opacity: .45; cursor: default; }
:focus-visible { outline: 2px solid var(--bar); outline-offset: 1px; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .3rem .5rem; text-align: left; border-bottom: 1px solid var(--line); unicode-bidi: isolate; }
section { overflow-x: auto; }
td { max-width: 36rem; vertical-align: top; }
td span { display: inline-block; width: max-content; max-width: 35rem; vertical-align: top; white-space: pre-wrap; }
td:has(span) { min-width: min(18rem, 40vw); }
th button { padding: 0; border: 0; font-weight: 600; }
th[aria-sort=ascending] button::after { content: " ▲"; }
th[aria-sort=descending] button::after { content: " ▼"; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
`;
