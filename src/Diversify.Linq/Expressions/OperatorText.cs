namespace Diversify.Linq.Expressions;

/// <summary>How tightly C# binds each kind of expression, loosest first.</summary>
internal enum Precedence
{
    Lambda,
    Conditional,
    Coalesce,
    OrElse,
    AndAlso,
    Or,
    ExclusiveOr,
    And,
    Equality,
    Relational,
    Shift,
    Additive,
    Multiplicative,
    Unary,
    Primary,
}

/// <summary>C#'s binary operators.</summary>
internal static class OperatorText
{
    public static (string Symbol, Precedence Precedence) Of(ExpressionType operation) => operation switch
    {
        ExpressionType.Coalesce => ("??", Precedence.Coalesce),
        ExpressionType.OrElse => ("||", Precedence.OrElse),
        ExpressionType.AndAlso => ("&&", Precedence.AndAlso),
        ExpressionType.Or => ("|", Precedence.Or),
        ExpressionType.ExclusiveOr => ("^", Precedence.ExclusiveOr),
        ExpressionType.And => ("&", Precedence.And),
        ExpressionType.Equal => ("==", Precedence.Equality),
        ExpressionType.NotEqual => ("!=", Precedence.Equality),
        ExpressionType.LessThan => ("<", Precedence.Relational),
        ExpressionType.LessThanOrEqual => ("<=", Precedence.Relational),
        ExpressionType.GreaterThan => (">", Precedence.Relational),
        ExpressionType.GreaterThanOrEqual => (">=", Precedence.Relational),
        ExpressionType.LeftShift => ("<<", Precedence.Shift),
        ExpressionType.RightShift => (">>", Precedence.Shift),
        ExpressionType.Add or ExpressionType.AddChecked => ("+", Precedence.Additive),
        ExpressionType.Subtract or ExpressionType.SubtractChecked => ("-", Precedence.Additive),
        ExpressionType.Multiply or ExpressionType.MultiplyChecked => ("*", Precedence.Multiplicative),
        ExpressionType.Divide => ("/", Precedence.Multiplicative),
        ExpressionType.Modulo => ("%", Precedence.Multiplicative),
        _ => (operation.ToString(), Precedence.Multiplicative),
    };
}
