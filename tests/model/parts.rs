//! The 17 parts of the first three families, and their limits. `siblings` has the others.

use dotbench::{Family, Part, Time};

use crate::bus::{FAMILIES, SCD, SCDV, SCE};

const PARTS: [(&str, Family, &str, u16); 17] = [
    ("SCD55100A", SCD, "red", 639),
    ("SCD55101A", SCD, "yellow", 584),
    ("SCD55102A", SCD, "high-efficiency red", 626),
    ("SCD55103A", SCD, "green", 569),
    ("SCD55104A", SCD, "high-efficiency green", 572),
    ("SCDV5540", SCDV, "red", 639),
    ("SCDV5541", SCDV, "yellow", 585),
    ("SCDV5542", SCDV, "super-red", 620),
    ("SCDV5543", SCDV, "green", 570),
    ("SCDV5544", SCDV, "high-efficiency green", 574),
    ("SCE5780", SCE, "red", 639),
    ("SCE5781", SCE, "yellow", 583),
    ("SCE5782", SCE, "super-red", 626),
    ("SCE5783", SCE, "green", 570),
    ("SCE5784", SCE, "high-efficiency green", 574),
    ("SCE5785", SCE, "soft orange", 605),
    ("SCE5786", SCE, "InGaAlP red", 632),
];

#[test]
fn there_are_17_parts_with_the_datasheets_colours() {
    let first_parts = Part::all().filter(|part| !part.family().is_sibling());
    assert_eq!(first_parts.count(), 17);
    for (part, (name, family, colour, wavelength)) in Part::all().zip(PARTS) {
        assert_eq!((part.to_string().as_str(), part.family()), (name, family));
        assert_eq!(
            (part.colour().name, part.colour().wavelength_nm),
            (colour, Some(wavelength)),
            "{name}"
        );
        let [red, green, _] = part.colour().rgb;
        assert_eq!(green > red, colour.ends_with("green"), "{name}");
        for spelling in [name.to_owned(), name.to_lowercase(), format!(" {name} ")] {
            assert_eq!(spelling.parse::<Part>().unwrap(), part);
        }
    }
}

#[test]
fn a_familys_name_stands_for_its_red_part() {
    assert_eq!(Family::ALL[..3], FAMILIES);
    for (family, name, red) in [
        (SCD, "SCD5510xA", "SCD55100A"),
        (SCDV, "SCDV554x", "SCDV5540"),
        (SCE, "SCE578x", "SCE5780"),
    ] {
        assert_eq!(family.to_string(), name);
        assert_eq!(Part::from(family).to_string(), red);
        assert_eq!(
            name.to_uppercase().parse::<Part>().unwrap().to_string(),
            red
        );
    }
}

#[test]
fn numbers_that_were_never_made_are_refused() {
    for name in ["SCD55105A", "SCDV5545", "SCE5787", "SCD5510", "SCE", ""] {
        let message = name.parse::<Part>().unwrap_err().to_string();
        assert!(
            message.contains(name) && message.contains("dotbench parts"),
            "{message}"
        );
    }
}

#[test]
fn geometry() {
    let shape = |family: Family| {
        let bits = family.characters() * family.rows() * Family::COLUMNS;
        (
            family.characters(),
            family.rows(),
            bits,
            family.frame_clocks(),
            family.is_stacked(),
        )
    };
    assert_eq!(
        FAMILIES.map(shape),
        [
            (10, 5, 250, 320, false),
            (4, 5, 100, 320, true),
            (8, 7, 280, 448, false)
        ]
    );
}

#[test]
fn timing_minimums() {
    let usual = [600, 50, 50, 25, 200, 70, 0, 600, 2200];
    for (family, expected) in [
        (SCD, usual),
        (SCDV, [600, 40, 40, 20, 200, 70, 0, 600, 2200]),
        (SCE, usual),
    ] {
        let t = family.timing();
        let actual = [
            t.t_rc, t.t_lds, t.t_ds, t.t_dh, t.t_sdclk, t.t_sdcw, t.t_ldh, t.t_bl, t.t_wr,
        ];
        assert_eq!(actual, expected.map(Time::ns), "{family}");
    }
}

#[test]
fn ratings() {
    for (family, dots, figures) in [
        (
            SCD,
            (Some(160), 160),
            [250.0, 365.0, 5.0 / 3.0, 50.0, 1.7, 1.29],
        ),
        (
            SCDV,
            (Some(64), 64),
            [100.0, 140.0, 5.0 / 3.0, 50.0, 0.65, 0.65],
        ),
        (SCE, (None, 160), [240.0, 345.0, 1.87, 150.0, 1.7, 1.25]),
    ] {
        let r = family.ratings().unwrap();
        assert_eq!((r.max_lit_dots, r.rated_dots), dots, "{family}");
        assert_eq!(
            [
                r.typical_ma,
                r.maximum_ma,
                r.peak_ratio,
                r.power_down_ua,
                r.allowed_70c_w,
                r.allowed_85c_w
            ],
            figures
        );
    }
}
