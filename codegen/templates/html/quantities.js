// Between the codes of a field that has a unit, and quantities such as `12 V`.
"use strict";

/** @typedef {{ digits: bigint, exponent: number }} Amount `digits` times ten to `exponent`. */

const quantities = (() => {
  const POWERS = { G: 9, M: 6, k: 3, K: 3, h: 2, c: -2, m: -3, μ: -6, u: -6, n: -9, p: -12 };

  /**
   * What the getter of a field's quantity returns.
   * @param {Field} field
   * @param {bigint} code
   * @returns {bigint}
   */
  function scaled(field, code) {
    const { multiplier, offset, divisor } = field.scale;
    const raw = field.kind === "signed" ? BigInt.asIntN(field.width, code) : code;
    return divideDown(raw * BigInt(multiplier) + BigInt(offset), BigInt(divisor));
  }

  /**
   * Rounds down as the getter does, where JavaScript rounds towards zero.
   * @param {bigint} dividend
   * @param {bigint} divisor
   * @returns {bigint}
   */
  function divideDown(dividend, divisor) {
    if (divisor < 0n) return divideDown(-dividend, -divisor);
    const quotient = dividend / divisor;
    return dividend % divisor < 0n ? quotient - 1n : quotient;
  }

  /**
   * Such as `25.25 °C`.
   * @param {Field} field
   * @param {bigint} code
   * @returns {string}
   */
  function format(field, code) {
    const { shownExponent, shownUnit } = field.scale;
    const result = scaled(field, code);
    if (shownExponent >= 0) return `${result * 10n ** BigInt(shownExponent)} ${shownUnit}`;
    const sign = result < 0n ? "-" : "";
    const digits = String(result < 0n ? -result : result).padStart(1 - shownExponent, "0");
    const fraction = digits.slice(shownExponent).replace(/0+$/, "");
    return `${sign}${digits.slice(0, shownExponent)}${fraction && "."}${fraction} ${shownUnit}`;
  }

  /**
   * The ways to cut a unit into a prefix and a symbol. A symbol's case does not count, and `°C`
   * and `Ω` may be typed as `C` and `ohm`. `M` and `m` differ, but `mhz` is megahertz.
   * @param {string} unit
   * @returns {{ power: number, symbol: string }[]}
   */
  function cuts(unit) {
    const plain = unit
      .replace("º", "°")
      .normalize("NFKC")
      .replace(/°(?=[CF]$)/i, "")
      .replace(/ohms?$/i, "Ω")
      .replace(/^mhz$/, "MHz");
    const whole = /^M./.test(plain) ? `M${plain.slice(1).toLowerCase()}` : plain.toLowerCase();
    const found = [{ power: 0, symbol: whole }];
    if (plain.length > 1 && plain[0] in POWERS) {
      found.push({ power: POWERS[plain[0]], symbol: plain.slice(1).toLowerCase() });
    }
    return found;
  }

  /**
   * @param {string} text
   * @param {Field} field
   * @returns {Amount | null} In the unit that the field is shown in. Null for any other unit.
   */
  function parse(text, field) {
    const plain = text.trim().replace("−", "-").replaceAll("_", "");
    const match = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?\s*([^\s\d.]\S*)$/.exec(plain);
    if (!match) return null;
    const [, sign, whole, fraction = "", unit] = match;
    for (const typed of cuts(unit)) {
      const shown = cuts(field.scale.shownUnit).find(({ symbol }) => symbol === typed.symbol);
      if (!shown) continue;
      const exponent = typed.power - shown.power - fraction.length;
      return { digits: BigInt(sign + whole + fraction), exponent };
    }
    return null;
  }

  /**
   * The number that stands for the quantity nearest to `amount`. It may not fit in the field.
   * @param {Field} field
   * @param {Amount} amount
   * @returns {bigint}
   */
  function nearest(field, amount) {
    const divisor = BigInt(field.scale.divisor);
    // The getter's offset includes half the divisor, for its own rounding.
    const offset = BigInt(field.scale.offset) - divisor / 2n;
    const exponent = amount.exponent - field.scale.shownExponent;
    const above = amount.digits * 10n ** BigInt(Math.max(exponent, 0));
    const below = 10n ** BigInt(Math.max(-exponent, 0));
    const distance = above * divisor - offset * below;
    const step = BigInt(field.scale.multiplier) * below;
    return divideDown(2n * distance + step, 2n * step);
  }

  return { scaled, format, parse, nearest };
})();
