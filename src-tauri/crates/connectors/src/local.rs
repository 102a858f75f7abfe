//! A community that lives in Anteroom alone. The cache is its only copy, so there is nothing to pull and
//! recording a step is all there is to doing it.

use crate::{AnyOrder, BlockChange, Connector, Failure, Order, Pull, Pulled, Reading, Receipt};
use anteroom_engine::model::ServerBlock;
use async_trait::async_trait;

pub struct Local;

#[async_trait]
impl Connector for Local {
    async fn pull(&self, _: &Pull<'_>) -> Result<Pulled, Failure> {
        Ok(Pulled::default())
    }

    async fn reread(&self, _: &Order<'_>) -> Result<Reading, Failure> {
        Ok(Reading::default())
    }

    async fn perform(&self, _: &Order<'_>) -> Result<Receipt, Failure> {
        Ok(Receipt::default())
    }

    async fn reread_any(&self, _: &AnyOrder<'_>) -> Result<Reading, Failure> {
        Ok(Reading::default())
    }

    async fn perform_any(&self, _: &AnyOrder<'_>) -> Result<Receipt, Failure> {
        Ok(Receipt::default())
    }

    async fn change_block(&self, _: BlockChange<'_>) -> Result<Option<ServerBlock>, Failure> {
        Ok(None)
    }

    async fn sign_out(&self) -> Result<(), Failure> {
        Ok(())
    }
}
