// The disc in words and in numbers, for those who cannot see it.

import { formatNumber } from "../../model/numbers";
import type { Table } from "../../pictures/picture";
import { RADIANS } from "../projection";
import { hasTicks, hasTint, passed, TICK_PLACES } from "./face";
import { circularOf, type Light, linearOf } from "./interpolation";
import { percentage } from "./keys";
import type { Sun } from "./light";
import { type Place, verticalAt } from "./sphere";

const SIDES = ["top", "upper left", "left", "lower left", "bottom", "lower right", "right", "upper right"];

const EDGE = TICK_PLACES.filter(({ mu }) => mu === TICK_PLACES.at(-1)?.mu);

export function whereOn({ mu, angle }: Place): string {
  return mu > 0.95 ? "centre" : (SIDES[(Math.round(angle / 45) + 2 * SIDES.length) % SIDES.length] as string);
}

function linearWords(light: Light): string {
  const outermost = EDGE.map((place) => linearOf(light(place)));
  const degree = Math.max(...outermost.map((tick) => tick.degree));
  const turn = Math.round(Math.max(...outermost.map((tick) => Math.abs(tick.turn))) / RADIANS);
  const direction = turn === 0 ? "along the limb" : `turned by up to ${turn}° from the limb`;
  const centre = linearOf(light({ mu: 1, angle: 0 })).degree;
  return `Near the limb the light is up to ${percentage(degree)} polarized, ${direction}; at the centre ${percentage(centre < 1e-6 ? 0 : centre)}.`;
}

function circularWords(light: Light): string {
  const ranked = TICK_PLACES.map((place) => ({ place, share: circularOf(light(place)) })).sort(
    (a, b) => a.share - b.share,
  );
  const ends = [ranked[0], ranked.at(-1)].map((end) => end && `${percentage(end.share)} at the ${whereOn(end.place)}`);
  return `Circular polarization runs from ${ends.join(" to ")}.`;
}

function filterWords(light: Light, filter: number): string {
  const ranked = EDGE.map((place) => ({ place, share: passed(light(place), place, filter, 1) })).sort(
    (a, b) => a.share - b.share,
  );
  const [dim, bright] = [ranked[0], ranked.at(-1)].map((end) => end && whereOn(end.place));
  return `The filter dims the limb most at the ${dim}, and least at the ${bright}.`;
}

export function describeSun(sun: Sun, filter?: number): string {
  const { light } = sun;
  const [[centre], [limb]] = [light({ mu: 1, angle: 0 }), light({ mu: 0.1, angle: 0 })];
  return [
    centre > 0 ? `The limb is ${formatNumber(limb / centre, 2)} times as bright as the centre.` : "The centre is dark.",
    hasTicks(sun) ? linearWords(light) : "There is no linear polarization.",
    ...(hasTint(sun) ? [circularWords(light)] : []),
    ...(hasTicks(sun) && filter !== undefined ? [filterWords(light, filter)] : []),
  ].join(" ");
}

/** A row for each tick. */
export function tableOf(light: Light): Table {
  const rowOf = (place: Place, stokes: ReturnType<Light>): number[] => {
    const [[x, y], { degree, turn }] = [verticalAt(place), linearOf(stokes)];
    return [
      ...[x, y].map((at) => Number(at.toFixed(4)) + 0),
      place.mu,
      stokes[0],
      100 * degree,
      turn / RADIANS,
      100 * circularOf(stokes),
    ];
  };
  return {
    head: ["Rightward (radii)", "Upward (radii)", "μ", "I", "Linear (%)", "Anticlockwise from the limb (°)", "V/I (%)"],
    rows: TICK_PLACES.map((place) => rowOf(place, light(place))),
  };
}
