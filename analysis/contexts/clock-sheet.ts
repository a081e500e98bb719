/** An XSLT style sheet that writes the local time with its offset, where the browser has EXSLT's dates. */
export const CLOCK_SHEET =
  `<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform" xmlns:date="http://exslt.org/dates-and-times">` +
  `<template match="/"><if test="function-available('date:date-time')"><value-of select="date:date-time()"/></if></template></stylesheet>`;
