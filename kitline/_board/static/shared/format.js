// Numbers and counts as text.
export const show = (number, decimals = 2) => String(Number(number.toFixed(decimals)));

export const percent = (share) => `${(100 * share).toFixed(3)}%`;

export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

export const largest = (numbers) => numbers.reduce((most, number) => Math.max(most, number), 0);
