//! SVG files, read back with an XML parser.

use roxmltree::Document;

use crate::support::{Desk, assert_near, drawing};

fn picture(input: &str, line: &str) -> String {
    let desk = Desk::with(input);
    desk.run(&format!("{line} -o picture.svg"));
    desk.read("picture.svg")
}

/// The numbers of each path of a class.
fn paths(svg: &str, class: &str) -> Vec<Vec<f64>> {
    let numbers = |data: &str| {
        data.split(['M', 'L', 'Q', 'C', 'H', 'v', ' ']).skip(1).map(|x| x.parse().unwrap()).collect()
    };
    let document = Document::parse(svg).unwrap();
    let of_class = document.descendants().filter(|node| node.attribute("class") == Some(class));
    of_class.map(|node| numbers(node.attribute("d").unwrap())).collect()
}

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .map(|node| node.text().unwrap().into())
        .collect()
}

/// Pixels as coordinates with y upwards, given the pixels of (0, 0) and (1, 0).
fn coordinates(pixels: &[f64], unit_line: &[f64]) -> Vec<f64> {
    let scale = unit_line[2] - unit_line[0];
    pixels
        .chunks(2)
        .flat_map(|pixel| [(pixel[0] - unit_line[0]) / scale, (unit_line[1] - pixel[1]) / scale])
        .collect()
}

#[test]
fn the_curve_is_exact_upright_and_true_to_aspect_and_scale() {
    let svg = picture("x_mm,y_mm\n0,0\n3,4\n6,0\n", "fit input --ends natural");
    let curve = &paths(&svg, "curve")[0];
    let scale = (curve[12] - curve[0]) / 6.0;
    let arch = [0.0, 0.0, 1.0, 2.0, 2.0, 4.0, 3.0, 4.0, 4.0, 4.0, 5.0, 2.0, 6.0, 0.0];
    assert_near(&coordinates(curve, &[curve[0], curve[1], curve[0] + scale]), &arch, 1e-13);
    assert_eq!(svg.matches("<circle").count(), 3);
    let bar = &paths(&svg, "scale")[0];
    let stated: f64 = texts(&svg).iter().find_map(|text| text.strip_suffix(" mm")?.parse().ok()).unwrap();
    assert_near(&[bar[3] - bar[0]], &[stated * scale], 1e-2);
}

#[test]
fn the_comb_of_a_circle_is_even_and_outside_and_a_line_has_none() {
    let circle: String = (0..90)
        .map(|i| f64::from(4 * i).to_radians())
        .map(|a| format!("{} {}\n", a.cos(), a.sin()))
        .collect();
    let svg = picture(&circle, "fit input --closed");
    let curve = &paths(&svg, "curve")[0];
    let (center, radius) = (curve[0].midpoint(curve[270]), (curve[0] - curve[270]) / 2.0);
    let radii: Vec<_> =
        paths(&svg, "comb")[0].chunks(2).map(|p| (p[0] - center).hypot(p[1] - curve[1]) / radius).collect();
    assert!(radii.len() > 200 && radii[1] > 1.05);
    radii.chunks(2).for_each(|tooth| assert_near(tooth, &[1.0, radii[1]], 1e-3));
    assert!(paths(&picture("0 0\n1 1\n3 3\n", "fit input"), "comb").is_empty());
}

#[test]
fn a_space_curve_has_three_views_and_compare_has_four_curves() {
    let views = paths(&picture("0 0 0\n1 2 4\n", "fit input"), "curve");
    let spans: Vec<_> = views.iter().flat_map(|path| [path[6] - path[0], path[1] - path[7]]).collect();
    assert_near(
        &spans.iter().map(|span| span / spans[0]).collect::<Vec<_>>(),
        &[1.0, 2.0, 1.0, 4.0, 2.0, 4.0],
        1e-12,
    );

    let svg = picture("0 0\n1 3\n2 3\n9 0\n9 1\n", "fit input --compare");
    assert_eq!(paths(&svg, "curve").len(), 4);
    for rule in ["chord", "uniform", "centripetal", "optimal"] {
        assert!(texts(&svg).iter().any(|text| text.starts_with(rule)));
    }
}

#[test]
fn titles_stay_text() {
    let title = "=<script>alert(\"&amp;\")</script>]]>";
    let input = format!("{title}\u{1b}\u{ffff}!\nx [<b>],y [<b>]\n0,0\n1,1\n");
    assert_eq!(texts(&picture(&input, "fit input"))[0], format!("{title}  !"));
    let desk = Desk::with(input);
    assert_eq!(desk.written("fit input")["title"], format!("{title}\u{1b}\u{ffff}!"));
    assert!(!desk.run("fit input -o out.csv").contains('\u{1b}') && !desk.read("out.csv").contains('<'));
}

#[test]
fn shapes_are_drawn_where_the_drawing_puts_them() {
    let block = "0 BLOCK 2 B 10 1 20 0 0 LINE 10 1 20 0 11 2 21 0 0 ENDBLK";
    // Each with its start, a point on the way, and its end.
    let shapes = [
        ("0 ARC 10 1 20 1 40 2 50 270 51 90", [1.0, -1.0, 3.0, 1.0, 1.0, 3.0]),
        ("0 ARC 10 1 20 1 40 2 50 270 51 90 230 -1", [-1.0, -1.0, -3.0, 1.0, -1.0, 3.0]),
        ("0 CIRCLE 10 1 20 1 40 2", [3.0, 1.0, -1.0, 1.0, 3.0, 1.0]),
        ("0 LWPOLYLINE 10 0 20 0 42 0.5 10 4 20 0", [0.0, 0.0, 2.0, -1.0, 4.0, 0.0]),
        ("0 LWPOLYLINE 70 1 10 0 20 0 10 2 20 0 10 2 20 3", [0.0, 0.0, 2.0, 3.0, 0.0, 0.0]),
        ("0 POLYLINE 0 VERTEX 10 0 20 0 42 -2 0 VERTEX 10 2 20 0 0 SEQEND", [0.0, 0.0, 1.0, 2.0, 2.0, 0.0]),
        ("0 INSERT 2 B 10 5 20 1 41 3 50 90", [5.0, 1.0, 5.0, 2.0, 5.0, 4.0]),
    ];
    for (entity, expected) in shapes {
        let svg = picture(&drawing(block, &format!("0 LINE 10 0 20 0 11 1 21 0 {entity}")), "convert input");
        let found = paths(&svg, "shape");
        let shape = coordinates(&found[1], &found[0]);
        assert_near(
            &[&shape[..2], &shape[shape.len() - 2..]].concat(),
            &[&expected[..2], &expected[4..]].concat(),
            1e-9,
        );
        let degree =
            if svg.lines().any(|line| line.contains("\"shape\"") && line.contains('C')) { 3 } else { 1 };
        let pieces = (shape.len() / 2 - 1) / degree;
        let knots: Vec<_> = (0..=pieces).flat_map(|knot| vec![knot as f64; degree]).collect();
        let curve = knotwork::Curve::from_nurbs(&shape, 2, degree, None, &knots).unwrap();
        assert_near(&curve.closest(&expected[2..4]).unwrap().distances, &[0.0], 1e-5);
    }
}

#[test]
fn a_drawing_says_what_it_left_out() {
    let desk = Desk::with(drawing("", "0 TEXT 1 a 0 TEXT 1 b 0 <HATCH> 0 LINE 67 1 0 ELLIPSE 11 2 40 0.5"));
    let summary = desk.json("convert input --degree 7 -o picture.svg");
    assert_eq!(summary["left_out"], serde_json::json!({ "TEXT": 2, "<HATCH>": 1, "LINE in paper space": 1 }));
    let svg = desk.read("picture.svg");
    assert!(texts(&svg).contains(&"Not drawn: 1 <HATCH>, 1 LINE in paper space, 2 TEXT".into()));
    assert_eq!(paths(&svg, "curve").len(), 1);
}

#[test]
fn a_vast_grid_of_blocks_is_refused() {
    let desk = Desk::with(drawing("0 BLOCK 2 B 0 CIRCLE 40 1 0 ENDBLK", "0 INSERT 2 B 70 30000 71 30000"));
    desk.refuses("convert input -o picture.svg", 1, &["limit"]);
}
