// Draws the throughput table. The page has its own background, so that it reads in a dark theme too.
const SERIES = [
  ['maskpipe', '#1f6feb'],
  ['Hyperscan', '#d97706'],
];
const [WIDTH, LEFT, RIGHT, TOP, BAR, GAP] = [720, 90, 50, 58, 12, 8];

/** Takes each workload's name, and its speeds in the order of SERIES, with '' for none. */
export function chart(rates) {
  const most = Math.max(...rates.flatMap(({ speeds }) => speeds.map(Number)));
  const parts = ['<text x="12" y="22" font-size="14" font-weight="600">MB/s on one thread, masks included</text>'];
  SERIES.forEach(([name, colour], index) => {
    const x = LEFT + index * 120;
    parts.push(
      `<rect x="${x}" y="34" width="10" height="10" fill="${colour}"/><text x="${x + 15}" y="43">${name}</text>`,
    );
  });
  let y = TOP;
  for (const { name, speeds } of rates) {
    parts.push(`<text x="${LEFT - 8}" y="${y + 10}" text-anchor="end" font-weight="600">${name}</text>`);
    speeds.forEach((speed, index) => {
      if (speed === '') return;
      const length = Math.max(1, Math.round((speed / most) * (WIDTH - LEFT - RIGHT)));
      parts.push(
        `<rect x="${LEFT}" y="${y}" width="${length}" height="${BAR - 1}" fill="${SERIES[index][1]}"/>` +
          `<text x="${LEFT + length + 5}" y="${y + 10}" font-size="11">${speed}</text>`,
      );
      y += BAR + 1;
    });
    y += GAP;
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" font-family="sans-serif" font-size="12" fill="#1f2328">
<title>Throughput of maskpipe and Hyperscan</title>
<rect width="100%" height="100%" rx="6" fill="#fff"/>
${parts.join('\n')}
</svg>
`;
}
