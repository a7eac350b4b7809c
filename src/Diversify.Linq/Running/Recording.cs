namespace Diversify.Linq.Running;

/// <summary>What it took to answer a query that is being explained.</summary>
internal sealed record Recording(List<ExplainedStatement> Statements, long RowsRead, TimeSpan Elapsed);
