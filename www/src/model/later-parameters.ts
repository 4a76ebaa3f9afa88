// The controls that an embed fetches on demand, by the title of their group. Importing this adds them.

import { fieldNodes, VELOCITY_NODES } from "./height-parameters";
import { INSTRUMENT } from "./instrument-parameters";
import type { Parameter } from "./parameter";
import { addParameters } from "./parameters";
import { ATMOSPHERE_STRENGTH, FIELD_DIRECTION } from "./physical-parameters";

export const laterParameters: Record<string, Parameter[]> = {
  "Magnetic field": fieldNodes([ATMOSPHERE_STRENGTH, ...FIELD_DIRECTION]),
  Instrument: INSTRUMENT,
  "Collisions, continuum and flows": VELOCITY_NODES,
};

addParameters(laterParameters);
