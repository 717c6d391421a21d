//! A tree to its value.

use smol_str::SmolStr;

use super::functions::{self, Arguments};
use super::syntax::Operation;
use super::{Expression, Scope, Term, lists, operators};
use crate::base::Fault;

impl Expression {
    pub fn evaluate(&self, scope: &mut Scope<'_>) -> Result<Term, Fault> {
        scope.expression_work.renew();
        self.value(scope)
    }

    fn value(&self, scope: &mut Scope<'_>) -> Result<Term, Fault> {
        self.unlocated(scope).map_err(|fault| fault.at(self.span))
    }

    /// For `default` and `is defined`: a name or key that is not there gives `Absent`.
    fn value_or_absent(&self, scope: &mut Scope<'_>) -> Result<Term, Fault> {
        let found = match (&self.operation, &self.operands[..]) {
            (Operation::Name(name), _) => scope.find(name),
            (Operation::Get, [owner, key]) => owner.value_or_absent(scope)?.get(&key.value(scope)?),
            _ => return self.value(scope),
        };
        Ok(found.map_err(|fault| fault.at(self.span))?.unwrap_or(Term::Absent))
    }

    fn number(&self, scope: &mut Scope<'_>) -> Result<f64, Fault> {
        self.value(scope)?.number().map_err(|fault| fault.at(self.span))
    }

    fn unlocated(&self, scope: &mut Scope<'_>) -> Result<Term, Fault> {
        scope.spend(1)?;
        let operands = &self.operands;
        match &self.operation {
            Operation::Constant(term) => Ok(term.clone()),
            Operation::Name(name) => scope.find(name)?.ok_or_else(|| scope.undefined(name)),
            Operation::Get => {
                let (owner, key) = (operands[0].value(scope)?, operands[1].value(scope)?);
                scope.spend(
                    [&owner, &key].iter().flat_map(|one| one.as_text()).map(str::len).sum(),
                )?;
                owner.get(&key)?.ok_or_else(|| owner.lacks(&key))
            }
            Operation::Slice => lists::slice(&self.values(scope, false)?, scope),
            Operation::Not => Ok(Term::Flag(!operands[0].value(scope)?.is_true())),
            Operation::Negate => Term::finite(-operands[0].number(scope)?),
            Operation::And | Operation::Or => match operands[0].value(scope)? {
                left if left.is_true() == matches!(self.operation, Operation::Or) => Ok(left),
                _ => operands[1].value(scope),
            },
            Operation::Operators(chain) => {
                let (mut left, mut result) = (operands[0].value(scope)?, Term::Flag(true));
                for (operator, operand) in chain.iter().zip(&operands[1..]) {
                    if result.is_true() {
                        let right = operand.value(scope)?;
                        result = operator.apply(&left, &right, scope)?;
                        left = right;
                    }
                }
                Ok(result)
            }
            Operation::If => {
                let branch = if operands[0].value(scope)?.is_true() { 1 } else { 2 };
                operands.get(branch).map_or(Ok(Term::Absent), |chosen| chosen.value(scope))
            }
            Operation::Call(name, keywords) => {
                let values = self.values(scope, matches!(name.as_str(), "default" | "d"))?;
                functions::call(Arguments::new(name, values, keywords), scope)
            }
            Operation::Test(name) => {
                let values =
                    self.values(scope, matches!(name.as_str(), "defined" | "undefined"))?;
                operators::test(name, &values[0], &values[1..], scope).map(Term::Flag)
            }
            Operation::List => Term::list(self.values(scope, false)?),
            Operation::Table => {
                let entry =
                    |pair: &[Term]| Ok::<(SmolStr, _), _>((pair[0].text()?, pair[1].clone()));
                let entries: Result<_, Fault> =
                    self.values(scope, false)?.chunks(2).map(entry).collect();
                Term::table(entries?)
            }
        }
    }

    fn values(&self, scope: &mut Scope<'_>, may_lack_first: bool) -> Result<Vec<Term>, Fault> {
        let value = |(index, operand): (usize, &Self)| match may_lack_first && index == 0 {
            true => operand.value_or_absent(scope),
            false => operand.value(scope),
        };
        self.operands.iter().enumerate().map(value).collect()
    }
}
