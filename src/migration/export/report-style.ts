export const REPORT_STYLE = `
:root { color-scheme: light dark; --page: #fff; --panel: #f5f6f8; --ink: #1b2230; --soft: #5a6475; --line: #dfe3ea;
  --before: #9aa4b5; --after: #2f62d9; --good: #13773f; --bad: #c02626; }
@media (prefers-color-scheme: dark) { :root { --page: #12161d; --panel: #1b212b; --ink: #e6e9ef; --soft: #9aa4b5;
  --line: #2c3442; --before: #667286; --after: #6f9bff; --good: #55c98a; --bad: #ff8080; } }
body { margin: 0 auto; max-width: 960px; padding: 24px 20px 64px; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif; }
h1 { margin: 0; font-size: 26px; } h2 { margin: 40px 0 8px; font-size: 19px; } p { margin: 8px 0; }
.soft, th, dt { color: var(--soft); }
.verdict { margin: 20px 0; padding: 14px 16px; border-left: 4px solid; border-radius: 4px; background: var(--panel); }
.good { border-color: var(--good); } .good strong { color: var(--good); }
.bad { border-color: var(--bad); } .bad strong { color: var(--bad); }
dl { display: flex; flex-wrap: wrap; gap: 12px 36px; } dt { font-size: 13px; } dd { margin: 0; font-size: 20px; font-weight: 600; }
details { border-top: 1px solid var(--line); padding: 10px 0; } summary { cursor: pointer; font-weight: 600; }
.table { overflow-x: auto; } table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 16px 5px 0; border-bottom: 1px solid var(--line); text-align: left; overflow-wrap: break-word; }
details th:first-child { width: 7em; } details th:nth-child(2) { width: 30%; }
th { font-size: 13px; font-weight: 500; }
.verdict ul { margin: 8px 0 0; } .groups { max-width: 460px; } .groups :is(td, th):last-child { text-align: right; }
.groups th { color: var(--ink); font-size: 15px; font-weight: 600; }
svg { width: 100%; } line { stroke: var(--line); } text { fill: var(--soft); font-size: 12px; }
.before { fill: var(--before); color: var(--before); } .after { fill: var(--after); color: var(--after); }
`;
