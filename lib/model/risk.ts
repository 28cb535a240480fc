/** Exposure and infection risk (Eqs. 30 and 31). Risk is probability × people exposed × kg. */
import type { Facility, Transport } from "../case/types.ts";

/** Eq. 30: the people within `radiusKm` of a site. */
export function siteExposure(radiusKm: number, densityPerKm2: number): number {
  return Math.PI * radiusKm ** 2 * densityPerKm2;
}

/**
 * The people in a corridor along a road, or in a circle as wide as that corridor. Either is our
 * assumption: the paper gives no formula.
 */
export function roadExposure(transport: Transport, km: number, densityPerKm2: number): number {
  return transport.exposure === "circle"
    ? siteExposure(transport.corridorWidthKm / 2, densityPerKm2)
    : transport.corridorWidthKm * km * densityPerKm2;
}

/** The risk of each kg that is treated at a site, or stays there. */
export function siteRiskPerKg(facility: Facility, densityPerKm2: number): number {
  return facility.infectionProbability * siteExposure(facility.radiusKm, densityPerKm2);
}

/** Eq. 31 times the people exposed: the risk of each kg that is hauled along a road. */
export function roadRiskPerKg(transport: Transport, km: number, exposed: number): number {
  return transport.accidentRatePerKm * transport.releaseProbability * km * exposed;
}
