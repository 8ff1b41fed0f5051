namespace SimFarm.Estimators.Families;

/// <summary>Whether a family's values are whole numbers, and how its formula then gives their probabilities.</summary>
internal enum Counting
{
    None,

    /// <summary>The formula is a pmf or a tail on the integers, and the support holds both its ends.</summary>
    Integers,

    /// <summary>The formula and the support are those of a continuous time, whose whole part is the value.</summary>
    WholePart,
}
