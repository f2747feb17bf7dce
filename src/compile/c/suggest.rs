//! "Did you mean".

/// The candidate that differs from a name by case, or by a slip or two of the fingers.
pub(super) fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let most = match name.len() {
        ..3 => 0,
        3..6 => 1,
        6..40 => 2,
        _ => return None,
    };
    let lower = name.to_lowercase();
    let fit = candidates.filter(|other| {
        *other != name && !other.starts_with("__") && other.len().abs_diff(name.len()) <= most
    });
    let (distance, found) =
        fit.map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other)).min()?;
    (distance <= most).then(|| format!("did you mean `{found}`?"))
}
