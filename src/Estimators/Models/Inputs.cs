namespace SimFarm.Estimators.Models;

/// <summary>Which variables of a model's expressions stand for what. The free parameters come first.</summary>
internal static class Inputs
{
    public const int Time = Model.MaxParameters;
    public const int Hazard = Time + 1;

    /// <summary>The first that an objective or a target may use for its own ends.</summary>
    public const int FirstSpare = Hazard + 1;
}
