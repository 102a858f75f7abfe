//! The values a slider stops at. Each is also where a bar of its histogram begins.

/// Close together where settings differ most: few communities care whether an account is 200 or 300 days old.
pub(super) const AGE_DAYS: [f64; 21] = [
    0.0, 0.0625, 0.125, 0.25, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 10.0, 14.0, 21.0, 30.0, 45.0, 60.0,
    90.0, 180.0, 365.0,
];

/// The first is the least that a policy allows, and takes in anything lower still.
pub(super) const REPUTATION: [f64; 32] = [
    -1e9, -100.0, -50.0, -20.0, -10.0, -5.0, -2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0,
    12.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0, 75.0, 100.0, 150.0, 200.0, 300.0, 500.0, 1000.0,
];

/// The last stop that is not above the value.
pub(super) fn bin(stops: &[f64], value: f64) -> u8 {
    stops.partition_point(|stop| *stop <= value).saturating_sub(1) as u8
}
