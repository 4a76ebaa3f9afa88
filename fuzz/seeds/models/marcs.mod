five rows
  5750.      Teff [K].
  2.5000E+04 Surface gravity [cm/s2]
  2.0        Microturbulence parameter [km/s]
 -0.50 +0.20 Metallicity [Fe/H] and [alpha/Fe]
  1.0000E+00 1 cm radius for plane-parallel models
   5 Number of depth points
Model structure
 k lgTauR  lgTau5    Depth     T        Pe          Pg         Prad       Pturb
  1 -4.00 -4.0000 -5.500E+07  4400.0  4.0000E-02  1.0000E+03  1.5000E+00  0.0000E+00
  2 -2.50 -2.5000 -3.500E+07  4700.0  3.0000E-01  7.0000E+03  1.5000E+00  0.0000E+00
  3 -1.00 -1.0000 -1.300E+07  5200.0  3.0000E+00  4.5000E+04  1.7000E+00  0.0000E+00
  4  0.00  0.0000  0.000E+00  6400.0  6.0000E+01  1.2000E+05  3.5000E+00  0.0000E+00
  5  1.00  1.0000  6.000E+06  8600.0  2.0000E+03  1.7000E+05  1.4000E+01  0.0000E+00
