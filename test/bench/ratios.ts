export async function timed(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function check(name, ratio, target) {
  console.log(`${name}: ${ratio.toFixed(2)} (target ${target}${ratio > target ? ", MISSED" : ""})`);
  if (ratio > target) process.exitCode = 1;
}
