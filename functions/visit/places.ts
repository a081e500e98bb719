/** One cell's claim on the browsers that may run at once. */
export interface Place {
  /** Waits for a turn, unless the cell has one. */
  take(): Promise<void>;
  /** Lets another cell have the turn. */
  leave(): void;
}

/** Returns a function that gives each cell its claim on `count` places. Turns go in the order of asking, the urgent first. */
export function openPlaces(count: number): (isUrgent?: boolean) => Place {
  const waiting = { urgent: [] as (() => void)[], others: [] as (() => void)[] };
  let free = count;
  return (isUrgent = false) => {
    let isTaken = false;
    return {
      async take() {
        if (isTaken) return;
        if (free > 0) free -= 1;
        else await new Promise<void>((granted) => waiting[isUrgent ? "urgent" : "others"].push(granted));
        isTaken = true;
      },
      leave() {
        if (!isTaken) return;
        isTaken = false;
        const next = waiting.urgent.shift() ?? waiting.others.shift();
        if (next) next();
        else free += 1;
      },
    };
  };
}
