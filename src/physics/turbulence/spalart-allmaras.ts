import type { Closure } from './closure.ts';

export const spalartAllmaras: Closure = {
  name: 'SpalartAllmaras',
  summary: 'Spalart and Allmaras (1994), without the trip term',
  fields: ['nuTilda'],
  coefficients: {
    sigmaNut: 0.66666,
    kappa: 0.41,
    Cb1: 0.1355,
    Cb2: 0.622,
    Cw2: 0.3,
    Cw3: 2,
    Cv1: 7.1,
    Cs: 0.3,
  },
  wallDistance: true,
  viscosity: `
    chi = nuTilda / nu;
    fv1 = 1 / (1 + pow(Cv1 / max(chi, 1e-4), 3));
    nut = fv1 * nuTilda;`,
  balance: `
    vorticity = sqrt(2) * mag(skew(gradU));
    rate = nuTilda / (kappa * y) / (kappa * y);
    S = max(vorticity + (1 - chi / (1 + chi * fv1)) * rate, Cs * vorticity);
    // Beyond r = 3 the function fw is constant to twelve digits, and f32 would soon overflow.
    r = rate < 3 * S ? rate / S : 3;
    g = r + Cw2 * (pow(r, 6) - r);
    fw = g * pow((1 + pow(Cw3, 6)) / (pow(g, 6) + pow(Cw3, 6)), 1 / 6);
    Cw1 = Cb1 / sqr(kappa) + (1 + Cb2) / sigmaNut;
    nuTildaDiffusivity = (nu + nuTilda) / sigmaNut;
    nuTildaSource = Cb1 * S * frozen(nuTilda) + Cb2 / sigmaNut * magSqr(nuTildaGradient)
      - Cw1 * fw * sqr(nuTilda / y);`,
};
