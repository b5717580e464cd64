//! Problems from Hock and Schittkowski's collection (1981), with their usual starts and known local optima.

pub struct Known {
    pub name: &'static str,
    pub text: &'static str,
    pub start: &'static [f64],
    pub optima: &'static [f64],
}

const fn known(name: &'static str, text: &'static str, start: &'static [f64], optima: &'static [f64]) -> Known {
    Known { name, text, start, optima }
}

#[rustfmt::skip]
pub const PROBLEMS: &[Known] = &[
    known("hs1", "min 100(y-x^2)^2+(1-x)^2 s.t. y >= -1.5", &[-2.0, 1.0], &[0.0]),
    known("hs2", "min 100(y-x^2)^2+(1-x)^2 s.t. y >= 1.5", &[-2.0, 1.0], &[0.0504261879, 4.941229318]),
    known("hs3", "min y + 1e-5(y-x)^2 s.t. y >= 0", &[10.0, 1.0], &[0.0]),
    known("hs5", "min sin(x+y)+(x-y)^2-1.5x+2.5y+1 s.t. -1.5 <= x <= 4, -3 <= y <= 3", &[0.0, 0.0], &[-1.913222955]),
    known("hs7", "min ln(1+x^2)-y s.t. (1+x^2)^2+y^2 = 4", &[2.0, 2.0], &[-1.7320508076]),
    known("hs8", "min -1 s.t. x^2+y^2 = 25, xy = 9", &[2.0, 1.0], &[-1.0]),
    known("hs9", "min sin(pi x/12)cos(pi y/16) s.t. 4x-3y = 0", &[0.0, 0.0], &[-0.5]),
    known("hs10", "min x-y s.t. -3x^2+2xy-y^2+1 >= 0", &[-10.0, 10.0], &[-1.0]),
    known("hs11", "min (x-5)^2+y^2-25 s.t. y >= x^2", &[4.9, 0.1], &[-8.498464223]),
    known("hs15", "min 100(y-x^2)^2+(1-x)^2 s.t. xy >= 1, x+y^2 >= 0, x <= 0.5", &[-2.0, 1.0], &[306.5, 360.379767]),
    known("hs16", "min 100(y-x^2)^2+(1-x)^2 s.t. x+y^2 >= 0, x^2+y >= 0, -0.5 <= x <= 0.5, y <= 1", &[-2.0, 1.0], &[0.25, 23.14466094]),
    known("hs17", "min 100(y-x^2)^2+(1-x)^2 s.t. y^2 >= x, x^2 >= y, -0.5 <= x <= 0.5, y <= 1", &[-2.0, 1.0], &[1.0]),
    known("hs18", "min 0.01x^2+y^2 s.t. xy >= 25, x^2+y^2 >= 25, 2 <= x <= 50, 0 <= y <= 50", &[2.0, 2.0], &[5.0]),
    known("hs19", "min (x-10)^3+(y-20)^3 s.t. (x-5)^2+(y-5)^2 >= 100, (y-5)^2+(x-6)^2 <= 82.81, 13 <= x <= 100, 0 <= y <= 100", &[20.1, 5.84], &[-6961.81388]),
    known("hs20", "min 100(y-x^2)^2+(1-x)^2 s.t. x+y^2 >= 0, x^2+y >= 0, x^2+y^2 >= 1, -0.5 <= x <= 0.5", &[-2.0, 1.0], &[38.19872981, 40.19872981]),
    known("hs21", "min 0.01x^2+y^2-100 s.t. 10x-y >= 10, 2 <= x <= 50, -50 <= y <= 50", &[-1.0, -1.0], &[-99.96]),
    known("hs23", "min x^2+y^2 s.t. x+y >= 1, x^2+y^2 >= 1, 9x^2+y^2 >= 9, x^2 >= y, y^2 >= x; x, y in [-50, 50]", &[3.0, 1.0], &[2.0, 9.472135955]),
    known("hs24", "min ((x-3)^2-9)y^3/(27sqrt(3)) s.t. x/sqrt(3) >= y, 0 <= x+sqrt(3)y <= 6; x, y >= 0", &[1.0, 0.5], &[-1.0]),
    known("hs26", "min (x-y)^2+(y-z)^4 s.t. (1+y^2)x+z^4 = 3", &[-2.6, 2.0, 2.0], &[0.0]),
    known("hs27", "min 0.01(x-1)^2+(y-x^2)^2 s.t. x+z^2+1 = 0", &[2.0, 2.0, 2.0], &[0.04]),
    known("hs28", "min (x+y)^2+(y+z)^2 s.t. x+2y+3z = 1", &[-4.0, 1.0, 1.0], &[0.0]),
    known("hs29", "min -xyz s.t. x^2+2y^2+4z^2 <= 48", &[1.0, 1.0, 1.0], &[-22.627417]),
    known("hs30", "min x^2+y^2+z^2 s.t. x^2+y^2 >= 1, 1 <= x <= 10; y, z in [-10, 10]", &[1.0, 1.0, 1.0], &[1.0]),
    known("hs31", "min 9x^2+y^2+9z^2 s.t. xy >= 1, -10 <= x <= 10, 1 <= y <= 10, -10 <= z <= 1", &[1.0, 1.0, 1.0], &[6.0]),
    known("hs32", "min (x+3y+z)^2+4(x-y)^2 s.t. 6y+4z-x^3 >= 3, x+y+z = 1; x, y, z >= 0", &[0.1, 0.7, 0.2], &[1.0]),
    known("hs33", "min (x-1)(x-2)(x-3)+z s.t. z^2 >= x^2+y^2, x^2+y^2+z^2 >= 4, z <= 5; x, y, z >= 0", &[0.0, 0.0, 3.0], &[-4.585786438, -4.0]),
    known("hs34", "min -x s.t. y >= exp(x), z >= exp(y); x, y in [0, 100]; 0 <= z <= 10", &[0.0, 1.05, 2.9], &[-0.834032445]),
    known("hs35", "min 9-8x-6y-4z+2x^2+2y^2+z^2+2xy+2xz s.t. x+y+2z <= 3; x, y, z >= 0", &[0.5, 0.5, 0.5], &[0.1111111111]),
    known("hs36", "min -xyz s.t. x+2y+2z <= 72, 0 <= x <= 20, 0 <= y <= 11, 0 <= z <= 42", &[10.0, 10.0, 10.0], &[-3300.0]),
    known("hs37", "min -xyz s.t. 0 <= x+2y+2z <= 72; x, y, z in [0, 42]", &[10.0, 10.0, 10.0], &[-3456.0]),
    known("hs38", "min 100(y-x^2)^2+(1-x)^2+90(u-z^2)^2+(1-z)^2+10.1((y-1)^2+(u-1)^2)+19.8(y-1)(u-1) s.t. x, y, z, u in [-10, 10]", &[-3.0, -1.0, -3.0, -1.0], &[0.0]),
    known("hs39", "min -x s.t. y-x^3-z^2 = 0, x^2-y-u^2 = 0", &[2.0; 4], &[-1.0]),
    known("hs40", "min -xyzu s.t. x^3+y^2 = 1, x^2 u = z, u^2 = y", &[0.8; 4], &[-0.25]),
    known("hs41", "min 2-xyz s.t. x+2y+2z = u; x, y, z in [0, 1]; 0 <= u <= 2", &[2.0; 4], &[1.925925926]),
    known("hs42", "min (x-1)^2+(y-2)^2+(z-3)^2+(u-4)^2 s.t. x = 2, z^2+u^2 = 2", &[1.0; 4], &[13.85786438]),
    known("hs44", "min x-y-z-xz+xu+yz-yu s.t. x+2y <= 8, 4x+y <= 12, 3x+4y <= 12, 2z+u <= 8, z+2u <= 8, z+u <= 5; x, y, z, u >= 0", &[0.0; 4], &[-15.0, -13.0]),
    known("hs45", "min 2-xyzuv/120 s.t. 0 <= x <= 1, 0 <= y <= 2, 0 <= z <= 3, 0 <= u <= 4, 0 <= v <= 5", &[2.0; 5], &[1.0]),
    known("hs46", "min (x-y)^2+(z-1)^2+(u-1)^4+(v-1)^6 s.t. x^2 u+sin(u-v) = 1, y+z^4 u^2 = 2", &[0.7, 1.75, 0.5, 2.0, 2.0], &[0.0]),
    known("hs48", "min (x-1)^2+(y-z)^2+(u-v)^2 s.t. x+y+z+u+v = 5, z-2(u+v) = -3", &[3.0, 5.0, -3.0, 2.0, -2.0], &[0.0]),
    known("hs49", "min (x-y)^2+(z-1)^2+(u-1)^4+(v-1)^6 s.t. x+y+z+4u = 7, z+5v = 6", &[10.0, 7.0, 2.0, -3.0, 0.8], &[0.0]),
    known("hs50", "min (x-y)^2+(y-z)^2+(z-u)^4+(u-v)^2 s.t. x+2y+3z = 6, y+2z+3u = 6, z+2u+3v = 6", &[35.0, -31.0, 11.0, 5.0, -5.0], &[0.0]),
    known("hs53", "min (x-y)^2+(y+z-2)^2+(u-1)^2+(v-1)^2 s.t. x+3y = 0, z+u = 2v, y = v; x, y, z, u, v in [-10, 10]", &[2.0; 5], &[4.093023256]),
    known("hs60", "min (x-1)^2+(x-y)^2+(y-z)^4 s.t. x(1+y^2)+z^4 = 4+3sqrt(2); x, y, z in [-10, 10]", &[2.0; 3], &[0.03256820025]),
    known("hs61", "min 4x^2+2y^2+2z^2-33x+16y-24z s.t. 3x-2y^2 = 7, 4x-z^2 = 11", &[0.0; 3], &[-143.6461422]),
    known("hs62", "min -32.174(255ln((x+y+z+0.03)/(0.09x+y+z+0.03))+280ln((y+z+0.03)/(0.07y+z+0.03))+290ln((z+0.03)/(0.13z+0.03))) s.t. x+y+z = 1; x, y, z in [0, 1]", &[0.7, 0.2, 0.1], &[-26272.51448]),
    known("hs63", "min 1000-x^2-2y^2-z^2-xy-xz s.t. 8x+14y+7z = 56, x^2+y^2+z^2 = 25; x, y, z >= 0", &[2.0; 3], &[961.7151721]),
    known("hs64", "min 5x+50000/x+20y+72000/y+10z+144000/z s.t. 4/x+32/y+120/z <= 1; x, y, z >= 1e-5", &[1.0; 3], &[6299.842428]),
    known("hs65", "min (x-y)^2+(x+y-10)^2/9+(z-5)^2 s.t. x^2+y^2+z^2 <= 48; x, y in [-4.5, 4.5]; -5 <= z <= 5", &[-5.0, 5.0, 0.0], &[0.9535288567]),
    known("hs66", "min 0.2z-0.8x s.t. y >= exp(x), z >= exp(y); x, y in [0, 100]; 0 <= z <= 10", &[0.0, 1.05, 2.9], &[0.5181632741]),
    known("hs71", "min xu(x+y+z)+z s.t. xyzu >= 25, x^2+y^2+z^2+u^2 = 40; x, y, z, u in [1, 5]", &[1.0, 5.0, 5.0, 1.0], &[17.0140173]),
    known("hs73", "min 24.55x+26.75y+39z+40.5u s.t. 2.3x+5.6y+11.1z+1.3u >= 5, 12x+11.9y+41.8z+52.1u-21 >= 1.645sqrt(0.28x^2+0.19y^2+20.5z^2+0.62u^2), x+y+z+u = 1; x, y, z, u >= 0", &[1.0; 4], &[29.894378]),
    known("hs76", "min x^2+0.5y^2+z^2+0.5u^2-xz+zu-x-3y+z-u s.t. x+2y+z+u <= 5, 3x+y+2z-u <= 4, y+4z >= 1.5; x, y, z, u >= 0", &[0.5; 4], &[-4.681818181]),
    known("hs77", "min (x-1)^2+(x-y)^2+(z-1)^2+(u-1)^4+(v-1)^6 s.t. x^2 u+sin(u-v) = 2sqrt(2), y+z^4 u^2 = 8+sqrt(2)", &[2.0; 5], &[0.24150513]),
    known("hs78", "min xyzuv s.t. x^2+y^2+z^2+u^2+v^2 = 10, yz = 5uv, x^3+y^3 = -1", &[-2.0, 1.5, 2.0, -1.0, -1.0], &[-2.91970041]),
    known("hs79", "min (x-1)^2+(x-y)^2+(y-z)^2+(z-u)^4+(u-v)^4 s.t. x+y^2+z^3 = 2+3sqrt(2), y-z^2+u = 2sqrt(2)-2, xv = 2", &[2.0; 5], &[0.0787768209]),
    known("hs80", "min exp(xyzuv) s.t. x^2+y^2+z^2+u^2+v^2 = 10, yz = 5uv, x^3+y^3 = -1; x, y in [-2.3, 2.3]; z, u, v in [-3.2, 3.2]", &[-2.0, 2.0, 2.0, -1.0, -1.0], &[0.0539498478]),
    known("hs100", "min (x-10)^2+5(y-12)^2+z^4+3(u-11)^2+10v^6+7w^2+t^4-4wt-10w-8t s.t. 2x^2+3y^4+z+4u^2+5v <= 127, 7x+3y+10z^2+u-v <= 282, 23x+y^2+6w^2-8t <= 196, 4x^2+y^2-3xy+2z^2+5w-11t <= 0", &[1.0, 2.0, 0.0, 4.0, 0.0, 1.0, 1.0], &[680.6300573]),
    known("hs106", "min x1+x2+x3 s.t. 0.0025(x4+x6) <= 1, 0.0025(x5+x7-x4) <= 1, 0.01(x8-x5) <= 1, x1x6-833.33252x4-100x1+83333.333 >= 0, x2x7-1250x5-x2x4+1250x4 >= 0, x3x8-1250000-x3x5+2500x5 >= 0; 100 <= x1 <= 10000; x2, x3 in [1000, 10000]; x4, x5, x6, x7, x8 in [10, 1000]", &[5000.0, 5000.0, 5000.0, 200.0, 350.0, 150.0, 225.0, 425.0], &[7049.248021]),
    known("hs113", "min x1^2+x2^2+x1x2-14x1-16x2+(x3-10)^2+4(x4-5)^2+(x5-3)^2+2(x6-1)^2+5x7^2+7(x8-11)^2+2(x9-10)^2+(x10-7)^2+45 s.t. 4x1+5x2-3x7+9x8 <= 105, 10x1-8x2-17x7+2x8 <= 0, -8x1+2x2+5x9-2x10 <= 12, 3(x1-2)^2+4(x2-3)^2+2x3^2-7x4 <= 120, 5x1^2+8x2+(x3-6)^2-2x4 <= 40, 0.5(x1-8)^2+2(x2-4)^2+3x5^2-x6 <= 30, x1^2+2(x2-2)^2-2x1x2+14x5-6x6 <= 0, -3x1+6x2+12(x9-8)^2-7x10 <= 0", &[2.0, 3.0, 5.0, 5.0, 1.0, 2.0, 7.0, 3.0, 6.0, 10.0], &[24.3062091]),
];

#[test]
fn a_stall_at_a_regular_point_blames_no_qualification() {
    let Known { text, start, .. } = PROBLEMS.iter().find(|known| known.name == "hs106").unwrap();
    let trace = crate::solve("exterior-penalty power=1", text, start);
    assert!(trace.conditions.is_some_and(|conditions| conditions.mfcq));
    assert!(!trace.message.to_string().contains("Mangasarian"), "{}", trace.message);
}

#[test]
fn the_defaults_reach_a_known_optimum() {
    let mut misses = Vec::new();
    for method in crate::GENERAL.iter().chain(&["barrier"]) {
        for Known { name, text, start, optima } in
            PROBLEMS.iter().filter(|known| *method != "barrier" || !known.text.contains(" = "))
        {
            let trace = crate::solve(method, text, start);
            if trace.status != proxlab::Status::Converged
                || !optima.iter().any(|&best| crate::close(&[trace.value], &[best], 1e-5))
            {
                misses.push(format!("{method} on {name}"));
            }
        }
    }
    // No miss claims a minimum: hs33 ends at a saddle that is named, hs17 at a local minimum of the violation, and
    // hs106, whose constraints differ in scale by 10⁸, stalls.
    let expected = [
        "smoothed-penalty on hs33",
        "exterior-penalty on hs17",
        "exterior-penalty on hs106",
        "exterior-penalty power=1 on hs106",
        "multipliers on hs106",
        "rescaling on hs106",
        "shifted-al1 on hs106",
        "shifted-al2 on hs106",
    ];
    assert!(misses.iter().all(|miss| expected.contains(&miss.as_str())), "{misses:?}");
}
