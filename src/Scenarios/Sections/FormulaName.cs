using SimFarm.Estimators;
using SimFarm.Estimators.Formulas;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>Names that the user introduces for use in formulas.</summary>
internal static class FormulaName
{
    public const string TruePrefix = "true_";

    public static string ReadName(Node node, string what)
    {
        string name = Names.Normalize(Typography.Plain(node.AsLabel($"the name of {what}")));
        if (name is "TRUE" or "FALSE")
        {
            throw node.Error($"{name.Quoted()} cannot name {what}.{WrittenByR.Cause(name)}");
        }

        return IsUsable(name) ? name : throw node.Error(
            $"{name.Quoted()} cannot name {what}, since a formula would read it as something else. "
            + "Use letters, digits and underscores, and no name of a constant.");
    }

    private static bool IsUsable(string name)
    {
        try
        {
            return Formula.Parse(name).Variables is [string only] && only == name;
        }
        catch (DefinitionException)
        {
            return false;
        }
    }
}
