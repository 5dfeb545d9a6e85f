// Sets of row numbers, as the reader takes them: "11-20, 22".
export function parseRows(text) {
  const numbers = new Set();
  for (const run of text.split(",").filter(Boolean)) {
    const [first, last = first] = run.split("-").map(Number);
    for (let number = first; number <= last; number++) numbers.add(number);
  }
  return numbers;
}

export function rowsText(numbers) {
  const runs = [];
  for (const number of [...numbers].sort((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === number - 1) runs.at(-1)[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([first, last]) => `${first}-${last}`).join(",");
}
