/// Is told what share of a long computation is done.
pub(super) type Report = dyn Fn(f64) + Send + Sync;
