//! The committed header is the generated one.

const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/knotwork.h"));
const COMMITTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/include/knotwork.h");

#[test]
fn committed_header_has_not_drifted() {
    if std::env::var_os("KNOTWORK_REFRESH_HEADER").is_some() {
        std::fs::write(COMMITTED, GENERATED).unwrap();
    }
    let committed = std::fs::read_to_string(COMMITTED).unwrap();
    assert!(committed.lines().eq(GENERATED.lines()), "include/knotwork.h is out of date: run `make header`");
}
