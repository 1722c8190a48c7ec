//! What the public types implement is promised, and a private field could take it away unseen.

use std::fmt::Debug;

use linprobe_model::*;

const fn shared<T: Clone + Debug + Send + Sync>() {}
const fn plain<T: Copy + PartialEq + Debug + Send + Sync>() {}
const fn error<T: std::error::Error + Send + Sync + 'static>() {}

const _: () = {
    shared::<(LimitModel, ExactModel, RationalModel, Planner, Plan)>();
    shared::<(Distribution, RationalDistribution, BlockLaw, Rational)>();
    plain::<(BucketSize, BucketCount, KeyCount, Shape, Load, Policy, Statistic)>();
    plain::<(Basis, Binding, Budget, Cap, Risk, Complex)>();
    shared::<(
        ProbeLimitModel,
        RepeatedKeysModel,
        DoubleHashingModel,
        Copies,
        LimitPlanner,
        LimitPlan,
    )>();
    plain::<(ProbeLimit, OfferedLoad, DropRate)>();
    error::<Error>();
};
