namespace SimFarm.Estimators.Tests.Censoring;

public class SettingTests
{
    [Theory]
    [InlineData("first(4)", "[6,0,0,0]")]
    [InlineData("last(4)", "[0,0,0,6]")]
    [InlineData("middle(4)", "[0,6,0,0]")]
    [InlineData("middle(5)", "[0,0,5,0,0]")]
    [InlineData("middle(1)", "[9]")]
    [InlineData("even(4)", "[1,2,1,2]")]
    [InlineData("even(8)", "[0,0,0,1,0,0,0,1]")]
    [InlineData("Even(m=n/2)", "[1,1,1,1,1]")]
    [InlineData("first(n)", "[0,0,0,0,0,0,0,0,0,0]")]
    public void Pattern_IsThePlanOfItsList(string pattern, string list) =>
        Assert.Equal(
            Plans.Parse($"progressive n=10 removals={list}").Key,
            Plans.Parse($"progressive n=10 removals={pattern}").Key);

    [Theory]
    [InlineData("progressive n=35 removals=last(0.6*n)", "last(21)")]
    [InlineData("progressive n=8 removals=[3,0,0,0,0]", "[3, 0*4]")]
    [InlineData("random n=8 censor=Weibull(scale=n/4,shape=3)", "weibull(3, 2)")]
    [InlineData(
        "random n=8 censor=inverted-exponentiated-exponential(1,2)", "inverted-exponentiated-exponential(1, 2)")]
    public void Column_ShowsTheEvaluatedSetting(string text, string shown) =>
        Assert.Equal(shown, Plans.Parse(text).Columns[1].Value);

    [Theory]
    [InlineData("doubly n=10 r=6 s=5", "r", "cannot exceed s")]
    [InlineData("type-2 n=10 r=11", "r", "more than n = 10")]
    [InlineData("type-1 n=10 time=0", "time", "positive")]
    [InlineData("multiply n=10 missing=[2,2]", "missing", "twice")]
    [InlineData("progressive n=10 removals=[1,2]", "removals", "make 5, but n is 10")]
    [InlineData("progressive n=10 removals=frist(3)", "removals", "Did you mean 'first'?")]
    [InlineData("progressive n=10 removals=last", "removals", "as in last(5)")]
    [InlineData("progressive n=10 removals=last(11)", "removals", "between 1 and n = 10")]
    [InlineData("progressive n=10 removals=last(n/3)", "removals", "whole")]
    [InlineData("random n=10 censor=exponental(1)", "censor", "Did you mean 'exponential'?")]
    [InlineData("random n=10 censor=weibull(1)", "censor", "weibull(shape, scale)")]
    [InlineData("random n=10 censor=exponential(-1)", "censor", "scale = -1")]
    [InlineData("random n=10 censor=uniform(2,1)", "censor", "a below b")]
    [InlineData("random n=10 censor=0.3", "censor", "such as exponential(2)")]
    public void Fault_NamesTheSettingAndTheCause(string text, string key, string cause)
    {
        var fault = Assert.Throws<DefinitionException>(() => Plans.Parse(text));
        Assert.Equal(key, fault.Key);
        Assert.Contains(cause, fault.Message);
    }
}
