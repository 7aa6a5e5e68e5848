//! The benchmark's three ways to thin out points.

use crate::random::for_seeds;
use crate::thin::Thinning;

#[test]
fn each_keeps_the_ends_and_the_count_asked_for() {
    for_seeds(100, |random| {
        let total = random.integer(2, 200);
        let (walk, count) = (random.walk(total, 2), random.integer(2, total));
        for thinning in [Thinning::Evenly, Thinning::AtRandom, Thinning::ByShape] {
            let kept = thinning.keep(&walk.chunks(2).collect::<Vec<_>>(), count, random.integer(0, 20));
            assert_eq!((kept.len(), kept[0], kept[count - 1]), (count, 0, total - 1));
            assert!(kept.is_sorted_by(|a, b| a < b));
        }
    });
}

#[test]
fn each_keeps_the_points_that_its_name_says() {
    // A path with bends at 2 and 7.
    let path: Vec<_> = (0..10).map(f64::from).map(|x| [x, x.clamp(2.0, 7.0)]).collect();
    let points: Vec<&[f64]> = path.iter().map(|point| &point[..]).collect();
    assert_eq!(Thinning::Evenly.keep(&points, 4, 0), [0, 3, 6, 9]);
    assert_eq!(Thinning::ByShape.keep(&points, 4, 0), [0, 2, 7, 9]);
    let mut draws = [0; 10];
    (0..800).for_each(|draw| draws[Thinning::AtRandom.keep(&points, 3, draw)[1]] += 1);
    assert!(draws[1..9].iter().all(|times| (60..140).contains(times)), "{draws:?}");
}
