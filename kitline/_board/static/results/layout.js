// Where the replay's drawing has its conveyor, its stations and their racks.
export const BOX = 72; // a station's width
const [GAP, LANE] = [20, 60]; // between two positions, and a station's height with its margin
const SHELF = 42; // the height of a rack, or of a station's box places, with its margin
const SIDE_BY_SIDE = BOX + 4;

/**
 * `centres` has the place of each station's workpiece along the conveyor. `post`, `rack` and `boxes`
 * give the top left corners of a station and of its stocks. `bottom` is below them all.
 */
export const layoutOf = (replay, left) =>
  replay.sides.length ? aroundTheBelt(replay, left) : underTheBelt(replay, left);

function underTheBelt({ stations, racks, boxes }, left) {
  const pitch = BOX + GAP;
  const centres = new Map(stations.map((own, i) => [own.station, left + (i + 0.5) * pitch]));
  const drop = racks.length && boxes.length ? SHELF : 0;
  const at = (y) => (station) => [centres.get(station) - BOX / 2, y];
  return {
    ...{ pitch, centres, belt: 30, right: left + stations.length * pitch },
    ...{ post: at(54), rack: at(122), boxes: at(122 + drop) },
    bottom: racks.length || boxes.length ? 160 + drop : 108,
  };
}

/** Each side that has workers gets a lane, above and below the conveyor in turn. */
function aroundTheBelt({ stations, racks, boxes, sides }, left) {
  const lanes = sides.filter((side) => stations.some((own) => own.side === side));
  const positions = [...new Set(stations.map((own) => own.position))];
  const width = BOX + SIDE_BY_SIDE * [racks, boxes].filter((own) => own.length).length;
  const pitch = width + GAP;
  const belt = 8 + Math.ceil(lanes.length / 2) * LANE + 18;
  const centre = (own) => left + positions.indexOf(own.position) * pitch + (BOX + GAP) / 2;
  const centres = new Map(stations.map((own) => [own.station, centre(own)]));
  const laneOf = new Map(stations.map((own) => [own.station, lanes.indexOf(own.side)]));
  const top = (lane) =>
    lane % 2 ? belt + 24 + ((lane - 1) / 2) * LANE : belt - 18 - (lane / 2 + 1) * LANE;
  const at = (column, down) => (station) => [
    centres.get(station) - BOX / 2 + column * SIDE_BY_SIDE,
    top(laneOf.get(station)) + down,
  ];
  return {
    ...{ pitch, centres, belt, right: left + positions.length * pitch },
    ...{ post: at(0, 0), rack: at(1, 8), boxes: at(racks.length ? 2 : 1, 8) },
    bottom: belt + 18 + Math.floor(lanes.length / 2) * LANE,
  };
}
