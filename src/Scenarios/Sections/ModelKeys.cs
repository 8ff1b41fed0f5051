using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;

namespace SimFarm.Scenarios.Sections;

internal sealed record ModelKey(string Name, string Example) : CatalogEntry(Name);

/// <summary>What the keys of a model mean, for `list` and the schema.</summary>
internal static class ModelKeys
{
    public static IReadOnlyList<ModelKey> All { get; } =
    [
        new("parameters", "parameters: {a: real, b: real}")
        {
            Description = "the model's own parameters, with their ranges; a list makes them all positive",
        },
        new("let", "let: {scale: exp(a + b * volts)}")
        {
            Description = "names for formulas; the name of a family's parameter binds that parameter",
        },
        new("groups", "groups: {strength: {scale: b1}, stress: {scale: b2}}")
        {
            Description = "independent samples, each with its own names and perhaps its own family",
        },
        new("causes", "causes: {wear: {scale: b1}, shock: {family: exponential, scale: b2}}")
        {
            Description = "independent latent lifetimes, of which the first is seen, with its cause",
        },
        new("steps", "steps: {low: {scale: b1, until: 5}, high: {scale: b2}}")
        {
            Description = "the stresses that each unit meets in turn, under cumulative exposure",
            Citation = "Nelson, 1980",
        },
        new(PartSection.Until, "low: {volts: 30, until: 5}")
        {
            Description = "in a step: the time at which the next begins",
        },
        new(PartSection.Tested, "use: {volts: 20, tested: false}")
        {
            Description = "in a group or step: false if it has no sample, and exists for targets",
        },
        new(Part.TimeFactor, "steps: {use: {until: 5}, hot: {time-factor: k}}")
        {
            Description =
                "in a group, cause or step: time runs this many times faster, as in a partially accelerated test",
            Citation = "DeGroot and Goel, 1979",
        },
        new(Part.HazardFactor, "groups: {use: {}, hot: {hazard-factor: k}}")
        {
            Description = "in a group, cause or step: the hazard rate is this many times higher",
            Citation = "Bhattacharyya and Soejoeti, 1989",
        },
        new(JointPlan.Setting, "{scheme: type-2, joint: {old: 30, new: 35}, r: 40}")
        {
            Description = "in a plan, in place of n: each group's units, all on one test",
            Citation = "Balakrishnan and Rasouli, 2008",
        },
        new(MaskedPlan.Setting, "{scheme: type-2, n: 50, r: 40, masked: 0.2}")
        {
            Description = "in a plan: the probability that a failure's cause stays unknown",
        },
    ];
}
