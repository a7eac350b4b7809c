using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

// Learning the table's facts, at a cost in proportion to the query's own.
internal sealed partial class AccessPathPlanner
{
    private const int RowsProbed = 1_024;
    private const int FewestFoundByProbe = 4;
    private const int StatementsWorthProbing = 20;

    private async ValueTask LearnAsync(DbContext context, QueryRun run)
    {
        _memory = StatisticsStore.For(context, _table!.Table.Stored, Database);
        await _memory.CheckAsync(context, run).ConfigureAwait(false);
        Adopt(_memory.Facts);
        var wanted = Filters.SelectMany(clause => clause.Columns).Concat(ColumnsRead).Distinct();
        if (_memory.WantsSample(wanted) && _table.Table.ToSample(wanted, _facts).ToList() is [_, ..] columns)
        {
            await _memory.DrawAsync(context, run, columns, run.IsExplaining ? double.PositiveInfinity : PlainCost())
                .ConfigureAwait(false);
            Adopt(_memory.Facts);
        }

        if (Sample is not null && _table.Table.Entity.FindPrimaryKey() is not null && HasUnknownFilter()
            && Rows * Costs.Score > StatementsWorthProbing * Costs.Statement)
        {
            await ProbeAsync(run).ConfigureAwait(false);
        }
    }

    private void Adopt(TableFacts facts)
    {
        _facts = facts;
        Sample = facts is { IsSmall: false, Sample: { } sample } ? new(new SampleColumns(sample, _table!)) : null;
        HashSet<string>? read = Sample is null || ReadsWholeRows ? null : [.. ColumnsRead.Where(column => !IsInEveryIndex(column))];
        _finder = Sample is null ? null : new(new(Sample), facts.Rows!.Value, Costs, Hints.CanIntersect, read);
    }

    private bool HasUnknownFilter() => _filters!.HasOtherSteps || !Masks.Answers(_filters.Written);

    /// <summary>What scoring every filtered row takes; null if an index may make that very little.</summary>
    private double? PlainCost()
    {
        bool LeadsIndex(string column) => Indexes.Any(index => index.Columns[0] == column);
        var unknown = Filters.Where(clause => _finder?.Masks.RowsIn(clause) is null);
        return _filters!.HasOtherSteps || unknown.Any(clause => clause.ReadsOtherRows || clause.Columns.Any(LeadsIndex)) ? null
            : Sample is not null ? PathFor(cut: null, Costs.Score).Cost
            : Rows * (Costs.Visit + (Filters.Count == 0 ? Costs.Score : 0));
    }

    /// <summary>Tries the filters that the sample cannot answer on the table's first rows.</summary>
    private async ValueTask ProbeAsync(QueryRun run)
    {
        var (root, key) = (_query.Root(), _table!.Table.Entity.FindPrimaryKey()!.Properties);
        var row = root.Row();
        var order = key.Select(part => new SortKey(Schema.Property(row, part)));
        var rows = _filters!.Rewritten(
            clause => Masks.RowsIn(clause) is null ? clause.Test : null, root.OrderBy(row, order).Take(RowsProbed));
        var found = await run.ExecuteAsync<int>(rows.Call("Count"), "try the filter on a few rows").ConfigureAwait(false);

        // So rare a filter is likely to have an index of its own, which the database knows and the sample does not.
        (_shareOfUnknown, Sample) = (0.5 * found / RowsProbed, found < FewestFoundByProbe ? null : Sample);
    }
}
