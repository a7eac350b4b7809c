using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Running;

/// <summary>A value by which rows are grouped, with equality as the database has it: entities by key, and text by its collation.</summary>
internal sealed class RowKey
{
    private readonly RowLayout _layout;

    /// <param name="key">The value, over the layout's item.</param>
    /// <param name="layout">Supplies its cells.</param>
    /// <param name="row">Stands for the <see cref="Row"/>, if the value also reads the score.</param>
    public RowKey(Expression key, RowLayout layout, ParameterExpression? row = null)
    {
        (_layout, row) = (layout, row ?? Expression.Parameter(typeof(Row)));
        Parts = [.. Split(key).Select(value =>
        {
            var read = RowLambda.Reader(value, row, layout);
            var entities = layout.InHand.Source.Entities;
            return new Part(
                value,
                entities.HoldsEntity(value.Type) ? candidate => entities.IdentityOf(read(candidate)) : read,
                IsColumn: Schema.PropertyOf(value) is { IsPrimitiveCollection: false },
                Collation.For(value, read, layout));
        })];
    }

    public IReadOnlyList<Part> Parts { get; }

    private Schema Schema => _layout.Source.Schema;

    /// <summary>Asks the database which of the rows' texts are equal. It goes before <see cref="Of"/>.</summary>
    public async ValueTask LearnAsync(List<Row> rows, QueryRun run)
    {
        foreach (var collation in Parts.Select(part => part.Collation).OfType<Collation>())
        {
            await collation.LearnEqualsAsync(rows, run).ConfigureAwait(false);
        }
    }

    public ValueList Of(Row row) =>
        new(
            [.. Parts
                .Select(part => part.Collation is { } collation ? collation.Representative(row) : part.Read(row))]);

    /// <summary>
    /// The single values in a key: the members of an object that is made in place or has no identity, and an entity's
    /// own key.
    /// </summary>
    private IEnumerable<Expression> Split(Expression key) => key.Unwrapped() switch
    {
        NewExpression { Arguments.Count: > 0 } creation when creation.Members is not null
            || creation.Type.IsAssignableTo(typeof(ITuple)) =>
            creation.Arguments.SelectMany(Split),
        MemberInitExpression creation when !_layout.Source.IsList =>
            Projections.Assignments(creation).SelectMany(member => Split(member.Value)),
        UnaryExpression { Operand: MethodCallExpression { Method.Name: nameof(Row.Result), Object: { } row, Arguments: [var item] } } when row.Type == typeof(Row) =>
            [.. Split(item), Expression.Property(row, nameof(Row.Score))],
        var item when item == _layout.Source.Item && _layout.Source.Identity.Values.Count > 0
            && Schema.Origins.Row is MemberInitExpression or NewExpression =>
            _layout.Source.Identity.Values,
        var entity when Schema.EntityTypeOf(entity.Type) is { } type && !type.IsOwned()
            && type.FindPrimaryKey() is { } primaryKey =>
            primaryKey.Properties.Select(property => new KeyPart(entity, property).Value),
        var value when Schema.MemberOf(value) is IComplexProperty { IsCollection: false } complex =>
            complex.ComplexType.GetMembers()
                .SelectMany(member => Split(Expression.PropertyOrField(value, member.Name))),
        var value => [value],
    };

    /// <summary>One value of a key. Only a column is sure to translate; a computed value is compared here.</summary>
    public sealed record Part(Expression Value, Func<Row, object?> Read, bool IsColumn, Collation? Collation);
}
