namespace SimFarm.Estimators.Objectives;

/// <summary>How well the moments and their derivatives are computed.</summary>
internal enum MomentAccuracy
{
    Full,

    /// <summary>By the rough form of the <see cref="HazardRule"/> wherever that rule suits the law.</summary>
    Rough,

    /// <summary>
    /// That, with the curvature from the gaps' slopes alone (Gauss-Newton), which is exact at a root.
    /// </summary>
    NearRoot,
}
