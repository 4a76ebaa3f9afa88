// Generated from the Rust types by `UPDATE_GENERATED=1 cargo test --lib bindings`. Do not edit.
import type * as T from "./types";

/** What each part of a problem is when its keys are left out. */
export const defaults: {
  problem: T.Problem;
  slab: T.Slab;
  atmosphere: T.Atmosphere;
  cloud: T.Cloud;
  slabField: T.SlabField;
  atmosphereField: T.AtmosphereField;
  illumination: T.Illumination;
  fineStructure: T.FineStructure;
  instrument: T.Instrument;
  transition: T.Transition;
  study: T.StudyRequest;
  map: T.MapRequest;
} = {
  "atmosphere": {
    "continuumOnly": false,
    "depolarizingFraction": 0.5,
    "elasticScale": 1.0,
    "kind": "atmosphere",
    "velocityGradient": 0.0
  },
  "atmosphereField": {
    "azimuth": 0.0,
    "gauss": 0.0,
    "inclination": 0.0,
    "turbulent": false
  },
  "cloud": {
    "beta": 1.0,
    "damping": 0.1,
    "dopplerWidth": 7.0,
    "field": {
      "azimuth": 0.0,
      "gauss": 0.0,
      "inclination": 0.0
    },
    "height": 15000.0,
    "kind": "cloud",
    "line": "he-i-10830",
    "opticalDepth": 1.0,
    "velocity": 0.0
  },
  "fineStructure": {
    "spin": 0.5,
    "splitting": 10.0
  },
  "illumination": {
    "intensity": 1.0,
    "mu": 0.5,
    "polarization": 0.0,
    "sides": "top"
  },
  "instrument": {
    "macroturbulence": 0.0,
    "scale": 1.0,
    "shift": 0.0,
    "strayLight": 0.0,
    "unit": "model"
  },
  "map": {
    "cutoff": 3.0,
    "damping": 0.001,
    "extent": 6.0,
    "function": "r-ii",
    "magnetic": "hanle-domains",
    "points": 121
  },
  "problem": {
    "medium": {
      "bottom": "open",
      "continuumRatio": 0.0,
      "damping": 0.001,
      "depolarizingFraction": 0.5,
      "elasticRatio": 0.0,
      "epsilon": 0.001,
      "kind": "slab",
      "lowerDepolarizingRatio": 0.0,
      "planck": 1.0,
      "planckSlope": 0.0,
      "thickness": 10000.0
    },
    "numerics": {
      "accuracy": "standard",
      "estimateError": false,
      "solver": "auto",
      "stoppingRule": "error"
    },
    "output": {
      "positiveQ": "limb",
      "rays": [
        {
          "azimuth": 0.0,
          "mu": 0.11
        }
      ]
    },
    "scattering": {
      "cutoff": 3.0,
      "effects": {
        "hanle": true,
        "magnetoOptical": true,
        "zeeman": true
      },
      "lowerLevel": "unpolarized",
      "magnetic": "hanle-zeeman",
      "redistribution": "angle-averaged",
      "typeThree": "complete"
    },
    "version": 1
  },
  "slab": {
    "bottom": "open",
    "continuumRatio": 0.0,
    "damping": 0.001,
    "depolarizingFraction": 0.5,
    "elasticRatio": 0.0,
    "epsilon": 0.001,
    "kind": "slab",
    "lowerDepolarizingRatio": 0.0,
    "planck": 1.0,
    "planckSlope": 0.0,
    "thickness": 10000.0
  },
  "slabField": {
    "azimuth": 0.0,
    "inclination": 0.0,
    "turbulent": false
  },
  "study": {
    "formalSolvers": [],
    "levels": 5,
    "opticalDepths": [],
    "problem": {
      "medium": {
        "continuumOnly": false,
        "depolarizingFraction": 0.5,
        "elasticScale": 1.0,
        "kind": "atmosphere",
        "velocityGradient": 0.0
      },
      "numerics": {
        "accuracy": "standard",
        "estimateError": false,
        "solver": "auto",
        "stoppingRule": "error"
      },
      "output": {
        "positiveQ": "limb",
        "rays": [
          {
            "azimuth": 0.0,
            "mu": 0.11
          }
        ]
      },
      "scattering": {
        "cutoff": 3.0,
        "effects": {
          "hanle": true,
          "magnetoOptical": true,
          "zeeman": true
        },
        "lowerLevel": "unpolarized",
        "magnetic": "hanle-zeeman",
        "redistribution": "angle-averaged",
        "typeThree": "complete"
      },
      "version": 1
    }
  },
  "transition": {
    "lowerJ": 0.0,
    "lowerLande": 1.0,
    "upperJ": 1.0,
    "upperLande": 1.0
  }
};

/** The closed range of every number in a problem, by key path without list indices. */
export const limits = {
  "version": { min: 1.0, max: 1.0 },
  "medium.thickness": { min: 1e-6, max: 100000000000000.0 },
  "medium.damping": { min: 0.0, max: 1.0 },
  "medium.epsilon": { min: 0.0, max: 1.0 },
  "medium.continuumRatio": { min: 0.0, max: 1000000.0 },
  "medium.elasticRatio": { min: 0.0, max: 1000000.0 },
  "medium.depolarizingFraction": { min: 0.0, max: 1.0 },
  "medium.lowerDepolarizingRatio": { min: 0.0, max: 1000000.0 },
  "medium.planck": { min: 0.0, max: 1e30 },
  "medium.planckSlope": { min: -1e30, max: 1e30 },
  "medium.field.hanle": { min: 0.0, max: 1000000.0 },
  "medium.field.splitting": { min: 0.0, max: 100.0 },
  "medium.field.inclination": { min: 0.0, max: 180.0 },
  "medium.field.azimuth": { min: -360.0, max: 360.0 },
  "medium.illumination.mu": { min: 0.001, max: 1.0 },
  "medium.illumination.intensity": { min: 0.0, max: 1e30 },
  "medium.illumination.polarization": { min: -1.0, max: 1.0 },
  "transition.lowerJ": { min: 0.0, max: 4.0 },
  "transition.upperJ": { min: 0.0, max: 4.0 },
  "transition.lowerLande": { min: -10.0, max: 10.0 },
  "transition.upperLande": { min: -10.0, max: 10.0 },
  "scattering.cutoff": { min: 0.0, max: 1000.0 },
  "scattering.orders": { min: 1.0, max: 1000.0 },
  "numerics.depths": { min: 6.0, max: 20000.0 },
  "numerics.frequencies": { min: 8.0, max: 4000.0 },
  "numerics.inclinations": { min: 2.0, max: 128.0 },
  "numerics.azimuths": { min: 1.0, max: 64.0 },
  "numerics.legendreDegree": { min: 0.0, max: 12.0 },
  "numerics.tolerance": { min: 1e-14, max: 0.1 },
  "numerics.maxIterations": { min: 1.0, max: 100000.0 },
  "output.rays.mu": { min: 0.0, max: 1.0 },
  "output.rays.azimuth": { min: -360.0, max: 360.0 },
  "output.frequencies": { min: -100000000.0, max: 100000000.0 },
  "output.wavelengths": { min: 50.0, max: 2000000.0 },
  "output.airWavelengths": { min: 2000.0, max: 2000000.0 },
  "output.depthAt": { min: -100000000.0, max: 100000000.0 },
  "medium.field.gauss": { min: 0.0, max: 5000.0 },
  "medium.fineStructure.splitting": { min: -1000.0, max: 1000.0 },
  "medium.fineStructure.spin": { min: 0.5, max: 3.0 },
  "medium.line.wavelength": { min: 100.0, max: 1000000.0 },
  "medium.line.einsteinA": { min: 0.001, max: 1000000000000.0 },
  "medium.line.mass": { min: 1.0, max: 300.0 },
  "medium.velocityGradient": { min: -1.0, max: 1.0 },
  "medium.temperatureChange.height": { min: -10000000.0, max: 10000000.0 },
  "medium.temperatureChange.kelvin": { min: -100000.0, max: 100000.0 },
  "medium.fieldNodes.height": { min: -10000000.0, max: 10000000.0 },
  "medium.fieldNodes.gauss": { min: 0.0, max: 5000.0 },
  "medium.fieldNodes.inclination": { min: 0.0, max: 180.0 },
  "medium.fieldNodes.azimuth": { min: -360.0, max: 360.0 },
  "medium.velocityNodes.height": { min: -10000000.0, max: 10000000.0 },
  "medium.velocityNodes.velocity": { min: -500.0, max: 500.0 },
  "medium.elasticScale": { min: 0.0, max: 100.0 },
  "medium.height": { min: 0.0, max: 1000000.0 },
  "medium.opticalDepth": { min: 0.0, max: 100.0 },
  "medium.dopplerWidth": { min: 0.5, max: 100.0 },
  "medium.velocity": { min: -500.0, max: 500.0 },
  "medium.beta": { min: 0.0, max: 100.0 },
  "medium.front.height": { min: 0.0, max: 1000000.0 },
  "medium.front.opticalDepth": { min: 0.0, max: 100.0 },
  "medium.front.dopplerWidth": { min: 0.5, max: 100.0 },
  "medium.front.velocity": { min: -500.0, max: 500.0 },
  "medium.front.beta": { min: 0.0, max: 100.0 },
  "medium.front.damping": { min: 0.0, max: 1.0 },
  "medium.front.field.gauss": { min: 0.0, max: 5000.0 },
  "medium.front.field.inclination": { min: 0.0, max: 180.0 },
  "medium.front.field.azimuth": { min: -360.0, max: 360.0 },
  "output.instrument.resolvingPower": { min: 100.0, max: 10000000.0 },
  "output.instrument.profile.offset": { min: -1000.0, max: 1000.0 },
  "output.instrument.profile.weight": { min: -1e30, max: 1e30 },
  "output.instrument.macroturbulence": { min: 0.0, max: 100.0 },
  "output.instrument.strayLight": { min: 0.0, max: 0.9 },
  "output.instrument.shift": { min: -100.0, max: 100.0 },
  "output.instrument.scale": { min: 1e-30, max: 1e30 },
  "output.responseHeights": { min: -10000000.0, max: 10000000.0 },
} as const;

/** The largest atmosphere table. */
export const tableLimits = { rows: 5000, bytes: 10485760 } as const;

/** The fields, in gauss, at which sublevels of helium's 2p ³P and 3p ³P cross. */
export const heliumCrossings: number[] = [563.2,578.8,1227.8,1489.5,1587.7,161.8,166.4,352.9,427.1,456.6,2278.0,3702.4];

/** The built-in lines: their constants and levels, whether FAL-C has a table for each, and whether it scatters. */
export const lines: Record<
  T.LineName,
  { line: T.LineConstants; transition: T.Transition; tabulated: boolean; scatters: boolean; multiplet?: T.Multiplet }
> = {
  "ca-i-4227": {
    "line": {
      "einsteinA": 218000000.0,
      "mass": 40.078,
      "wavelength": 4227.917744
    },
    "scatters": true,
    "tabulated": true,
    "transition": {
      "lowerJ": 0.0,
      "lowerLande": 0.0,
      "upperJ": 1.0,
      "upperLande": 1.0
    }
  },
  "ca-ii-8542": {
    "line": {
      "einsteinA": 9924900.0,
      "mass": 40.078,
      "wavelength": 8544.43791269635
    },
    "scatters": false,
    "tabulated": false,
    "transition": {
      "lowerJ": 2.5,
      "lowerLande": 1.2,
      "upperJ": 1.5,
      "upperLande": 1.3333333333333333
    }
  },
  "ca-ii-hk": {
    "line": {
      "einsteinA": 145896666.66666666,
      "mass": 40.078,
      "wavelength": 3946.313820609256
    },
    "multiplet": {
      "energies": [
        -148.59333333333416,
        74.2966666666689
      ],
      "lowerL": 0.0,
      "spin": 0.5,
      "upperL": 1.0
    },
    "scatters": true,
    "tabulated": false,
    "transition": {
      "lowerJ": 0.0,
      "lowerLande": 1.0,
      "upperJ": 1.0,
      "upperLande": 1.0
    }
  },
  "ca-ii-k": {
    "line": {
      "einsteinA": 146631700.0,
      "mass": 40.078,
      "wavelength": 3934.777134
    },
    "scatters": true,
    "tabulated": true,
    "transition": {
      "lowerJ": 0.5,
      "lowerLande": 2.0,
      "upperJ": 1.5,
      "upperLande": 1.333333333
    }
  },
  "fe-i-6302": {
    "line": {
      "einsteinA": 9747100.0,
      "mass": 55.845,
      "wavelength": 6304.2365289024965
    },
    "scatters": false,
    "tabulated": false,
    "transition": {
      "lowerJ": 1.0,
      "lowerLande": 2.5,
      "upperJ": 0.0,
      "upperLande": 1.0
    }
  },
  "h-alpha": {
    "line": {
      "einsteinA": 44074000.0,
      "mass": 1.007975,
      "wavelength": 6564.6916222981035
    },
    "scatters": false,
    "tabulated": false,
    "transition": {
      "lowerJ": 0.0,
      "lowerLande": 1.0,
      "upperJ": 1.0,
      "upperLande": 1.0
    }
  },
  "mg-ii-hk": {
    "line": {
      "einsteinA": 255753333.3333333,
      "mass": 24.3055,
      "wavelength": 2798.7406040447217
    },
    "multiplet": {
      "energies": [
        -61.0466666666689,
        30.52333333333081
      ],
      "lowerL": 0.0,
      "spin": 0.5,
      "upperL": 1.0
    },
    "scatters": true,
    "tabulated": false,
    "transition": {
      "lowerJ": 0.0,
      "lowerLande": 1.0,
      "upperJ": 1.0,
      "upperLande": 1.0
    }
  },
  "mg-ii-k": {
    "line": {
      "einsteinA": 256332200.0,
      "mass": 24.3055,
      "wavelength": 2796.351768
    },
    "scatters": true,
    "tabulated": true,
    "transition": {
      "lowerJ": 0.5,
      "lowerLande": 2.0,
      "upperJ": 1.5,
      "upperLande": 1.333333333
    }
  },
  "na-i-d": {
    "line": {
      "einsteinA": 61342333.33333333,
      "mass": 22.98976928,
      "wavelength": 5893.573148849302
    },
    "multiplet": {
      "energies": [
        -11.46333333333314,
        5.73166666666657
      ],
      "lowerL": 0.0,
      "spin": 0.5,
      "upperL": 1.0
    },
    "scatters": true,
    "tabulated": false,
    "transition": {
      "lowerJ": 0.0,
      "lowerLande": 1.0,
      "upperJ": 1.0,
      "upperLande": 1.0
    }
  },
  "na-i-d1": {
    "line": {
      "einsteinA": 62769000.0,
      "mass": 22.98976928,
      "wavelength": 5897.557538340612
    },
    "scatters": true,
    "tabulated": false,
    "transition": {
      "lowerJ": 0.5,
      "lowerLande": 2.0,
      "upperJ": 0.5,
      "upperLande": 0.6666666666666666
    }
  },
  "na-i-d2": {
    "line": {
      "einsteinA": 60629000.0,
      "mass": 22.98976928,
      "wavelength": 5891.582972311859
    },
    "scatters": true,
    "tabulated": false,
    "transition": {
      "lowerJ": 0.5,
      "lowerLande": 2.0,
      "upperJ": 1.5,
      "upperLande": 1.3333333333333333
    }
  },
  "sr-i-4607": {
    "line": {
      "einsteinA": 201000000.0,
      "mass": 87.62,
      "wavelength": 4608.617322
    },
    "scatters": true,
    "tabulated": true,
    "transition": {
      "lowerJ": 0.0,
      "lowerLande": 0.0,
      "upperJ": 1.0,
      "upperLande": 1.0
    }
  }
};
